/* Setting and removing variables, with their limits. values/ holds them, and looks them up. */
#pragma once

#include "content/edit.h"

extern const struct section_ops variables_section;

int variables_get(const struct content *content, const char *name, json_t **value,
                  struct problem *problem);

/* Sets a variable from the state file, ignoring the limits so that nothing is lost. */
int variables_restore(struct content *content, const char *name, json_t *value);

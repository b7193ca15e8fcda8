/* Finds what is valid in a configuration file but probably a mistake. */
#pragma once

#include "base/problem.h"
#include "config/document.h"
#include "config/settings.h"

/* Each warning's field is a path in the file. */
void lint_settings(const struct settings *settings, const struct document *document,
                   struct warnings *warnings);

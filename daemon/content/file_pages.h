/* The pages of the configuration file, at the start and on a reload. */
#pragma once

#include "content/content.h"

/* Replaces the file's pages, which come first in the list, with `definitions` from the settings. A
 * page whose definition is unchanged keeps what is left of its ttl, and does not come back if that
 * has run out. */
int file_pages_set(struct content *content, json_t *definitions, usec_t now,
                   struct problem *problem);

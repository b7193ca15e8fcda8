/* The pages of the configuration file, at the start and on a reload. */
#pragma once

#include "content/content.h"

/* Replaces the file's pages, which come first, with `definitions` from the settings. One that is
 * written as before keeps what is left of its ttl, and stays away if that has run out. */
int file_pages_set(struct content *content, json_t *definitions, usec_t now,
                   struct problem *problem);

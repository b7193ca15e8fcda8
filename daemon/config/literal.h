/* The pre-scan's handling of one string, number or boolean: see prescan.h. */
#pragma once

#include <stdio.h>

#include "base/problem.h"

#define NO_BREAK_SPACE "\xc2\xa0" /* comes with text copied from a web page */

/* Each copies the literal at `*text` to `out` in a form that every libconfig reads alike, and moves
 * `*text` past it; or returns -EBADMSG. */
int literal_copy_string(const char **text, FILE *out, struct problem *problem);
/* With `is_lenient`, what is neither a number nor a boolean is copied as a string. */
int literal_copy_bare(const char **text, bool is_in_list, bool is_lenient, FILE *out,
                      struct problem *problem);

int literal_refuse_open_string(struct problem *problem);

/* The user's text, in whatever encoding, as new JSON strings. */
#pragma once

#include <jansson.h>

#include "base/problem.h"

int input_from_bytes(const char *bytes, size_t size, const char *charset, json_t **text,
                     struct problem *problem);
int input_from_argument(const char *argument, json_t **text, struct problem *problem);

/* The operands (up to a NULL) joined with `separator`. For "-" alone, all of standard input without
 * the line breaks at its end. */
int input_from_operands(const char *const *operands, char separator, json_t **text,
                        struct problem *problem);

/* Suggests what to write in place of a value that was refused. Each guess is tested by reading the
 * whole file with it, so that following the suggestion leads to no second error. */
#pragma once

#include <jansson.h>

#include "base/problem.h"

/* Reads the file in full, and discards the result. */
typedef int file_reader(json_t *file, struct problem *problem);

/* Appends a suggestion to `problem`, the error for which the file was refused. If another error is
 * in the way, `problem` becomes that one. `file` is modified. `is_literal` says that the value had
 * a syntax error, and is in `file` as a string. */
void suggest_fix(json_t *file, bool is_literal, file_reader *read_file, struct problem *problem);

/* The line to write in place of a value that was refused. Each guess at what was meant is tried on
 * the whole file, so that the advice leads to no second error. */
#pragma once

#include <jansson.h>

#include "base/problem.h"

/* Reads the file as for real, and keeps nothing of it. */
typedef int file_trial(json_t *file, struct problem *problem);

/* Adds to `problem`, with which the file was refused. It may also become another problem of the
 * file, if that stands in the way. `file` is changed. With `is_literal` the value could not be
 * read at all, and stands in `file` as a string. */
void advise(json_t *file, bool is_literal, file_trial *trial, struct problem *problem);

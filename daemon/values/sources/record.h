/* The fields in a source's output, which is JSON or lines of `key: value` or `key=value`. Pure. */
#pragma once

#include <jansson.h>

#include "base/problem.h"

/* Lines become an object of strings. -EBADMSG when `text` is neither. */
int record_parse(const char *text, json_t **record, struct problem *problem);

/* What is at a dotted path, borrowed; or NULL. A key may itself have dots, as "PM2.5" does. */
json_t *record_find(json_t *record, const char *path);

/* As record_find(), but a new reference, and "battery" also finds the keys "battery.charge" and
 * "battery.runtime", as an object of "charge" and "runtime". */
json_t *record_select(json_t *record, const char *path);

/* Removes from the object `older` what `newer` tells anew. Returns whether anything is left. */
bool record_subtract(json_t *older, json_t *newer);

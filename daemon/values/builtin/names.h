/* Which built-in values there are. Pure: none of them is read. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define ALERTS_NAME "alerts"

/* Their names without an argument, counted from 0; NULL past the last. */
const char *builtin_name(size_t index);

/* Whether a placeholder such as "cpu" or "disk:/srv" is one. "cpu:3" is not. */
bool builtin_exists(const char *placeholder);

/* How to write one that takes only certain arguments; NULL for any other name. */
const char *builtin_usage(const char *name);

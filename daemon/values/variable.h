/* What a variable may be called, and hold. Pure. */
#pragma once

#include <jansson.h>

#include "base/problem.h"

/* -EINVAL or -E2BIG. `value` is NULL for a removal. */
int variable_check(const char *name, const json_t *value, struct problem *problem);

/* Whether a condition tests what its author meant, and if not, what to write. Pure. */
#pragma once

#include "render/condition.h"

/* Returns 0, or -EINVAL with the doubt. */
int condition_review(const struct condition *condition, struct problem *doubt);

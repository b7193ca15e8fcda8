/* "{temp} > 75": a page's condition. Parsed once, and pure. */
#pragma once

#include "render/template.h"

enum { CONDITION_MOST_CHARACTERS = 1024 };

struct condition;

/* The operator is the first that stands between spaces and outside braces. -EINVAL for a faulty
 * template, a widget, or nothing to test. */
int condition_parse(struct condition **condition, const char *text, struct problem *problem);
void condition_free(struct condition *condition);
DEFINE_CLEANUP(struct condition *, condition_free)

/* As it was written. */
const char *condition_text(const struct condition *condition);

enum side { SIDE_LEFT, SIDE_RIGHT, SIDE_COUNT };

/* Such as ">="; or NULL. */
const char *condition_operator(const struct condition *condition);
/* The right one is NULL without an operator. */
const struct template *condition_side(const struct condition *condition, enum side side);

/* If the result follows the clock through `since` or `until`, the value's clock is told when it
 * changes; `*allowance` is the work that finding this out may still take. */
bool condition_holds(const struct condition *condition, const struct value_lookup *lookup,
                     size_t *allowance);

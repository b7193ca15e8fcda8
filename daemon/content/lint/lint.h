/* Finds what is valid in a page but probably a mistake, such as a misspelled placeholder. Pure. */
#pragma once

#include "base/problem.h"
#include "content/lint/lint_names.h"
#include "content/page.h"
#include "render/condition.h"

/* Each warning quotes what it is about. Its field is "lines[N]" by the number of the row, "stale"
 * or "when[N]". */
void lint_page(const struct page_def *def, const struct lint_scope *scope,
               struct warnings *warnings);

struct content;

/* The names that a page could use if it were sent now. */
struct lint_scope lint_scope_of(const struct content *content);

/* Checks that a condition tests what its author meant. Returns 0, or -EINVAL with what to write
 * instead. */
int lint_condition(const struct condition *condition, struct problem *warning);

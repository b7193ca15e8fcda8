/* Warnings about a page that is valid, but will not show what its author meant. Pure. */
#pragma once

#include "base/problem.h"
#include "content/lint/known_names.h"
#include "content/page.h"

/* Each warning quotes what it is about. Its field is "lines[N]" by the number of the row, "stale"
 * or "when[N]". */
void page_review(const struct page *page, const struct known_names *names,
                 struct warnings *warnings);

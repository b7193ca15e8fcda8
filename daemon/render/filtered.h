/* A placeholder that has filters, as cells. */
#pragma once

#include "render/cells.h"
#include "render/template.h"

/* Appends the value's text, or its bar or sparkline of `width` cells, and counts the filters' work
 * as bytes read. If the cells follow the clock, tells the value's clock when they change;
 * `*allowance` is the work that finding this out may still take in the row, or NULL to leave it. */
void filtered_append(struct cells *cells, const struct token *token, size_t width,
                     const struct value_lookup *lookup, size_t *allowance);

/* Bars and sparklines. A full cell of either is the solid block, which the A00 ROM has. */
#pragma once

#include "render/cells.h"
#include "render/value.h"

/* A cell with its left `dots` columns lit. Below 0 is empty, and above 5 full. */
struct cell graph_bar_cell(int dots);

/* A cell with its bottom `dots` rows lit. Below 0 is empty, and above 8 full. */
struct cell graph_column_cell(int dots);

/* Each appends exactly `width` cells, which read "--" for a value that has no number. */
void graph_append_bar(struct cells *cells, const struct value *value, size_t width);
void graph_append_spark(struct cells *cells, const struct value *value, size_t width);

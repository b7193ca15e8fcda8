/* Big digits, two or four rows high, from the solid block and three bitmaps, or five if slim. */
#pragma once

#include "render/cells.h"

enum { BIG_DIGIT_COLS = 3 };

struct big_style {
    unsigned height; /* 2 or 4 */
    bool is_slim;    /* thinner uprights, so that digits need no column between them */
};

/* The columns that `character` takes: 3 for a digit, 2 for '-', and 1 for any other. */
unsigned big_width(uint32_t character);

/* One cell of a big character. Only digits, ':' and '-' are enlarged. Any other character keeps its
 * size and stands on the bottom row, or on the top row if it is a raised one such as '°'. */
struct cell big_cell(struct cell small, struct big_style style, unsigned col, unsigned row);

/* Appends one of the rows that `text` takes when it is big. */
void big_append_row(struct cells *cells, const struct cells *text, struct big_style style,
                    unsigned row);

size_t big_text_width(const struct cells *text, struct big_style style);

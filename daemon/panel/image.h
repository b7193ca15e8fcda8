/* A frame as one panel can show it: ROM codes, and at most eight bitmaps a controller. */
#pragma once

#include "panel/frame.h"

struct image_cell {
    uint32_t character; /* what a person reads here, after any fallback */
    bool in_cgram;
    uint8_t code; /* never a CGRAM code; with in_cgram, what stands in while a slot is loaded */
    struct glyph dots; /* for a ROM code, the built-in font's drawing of it */
};

struct image {
    struct size size;
    struct switches switches;
    struct image_cell cells[FRAME_MAX_ROWS][FRAME_MAX_COLS];

    /* What image_fit() needs to remember of this image for the next. */
    struct cell wanted[FRAME_MAX_ROWS][FRAME_MAX_COLS];
    bool row_scrolls[FRAME_MAX_ROWS]; /* it has been seen to move as a marquee does */
};

/* One controller holds 80 characters. A larger panel has two, each with two rows and a CGRAM. */
static inline unsigned size_controllers(struct size size)
{
    return size.cols * size.rows > 80 ? 2 : 1;
}

static inline unsigned size_rows_per_controller(struct size size)
{
    return size_controllers(size) == 2 ? 2 : FRAME_MAX_ROWS;
}

/* Nothing, with the light on. */
void image_blank(struct image *image, struct size size);

/* Fits `frame` to the ROM and the CGRAM slots. `previous` (may be NULL) is the same panel's image
 * before it, which keeps the choice of degraded cells steady under a marquee. Pure. */
void image_fit(struct image *image, const struct frame *frame, enum rom rom,
               const struct image *previous);

/* Whether the two look and read the same. */
bool image_equal(const struct image *a, const struct image *b);

enum { IMAGE_ROW_TEXT_SIZE = FRAME_MAX_COLS * 4 + 1 };

/* A row as UTF-8, one character a cell. */
void image_row_text(const struct image *image, unsigned row, char text[IMAGE_ROW_TEXT_SIZE]);

/* What LCDd can draw in a cell: a Latin-1 character, a piece of a bar, or one of its icons. Pure.
 */
#pragma once

#include "panel/image.h"

struct piece {
    enum __attribute__((packed)) { PIECE_NONE, PIECE_HBAR, PIECE_VBAR, PIECE_ICON } kind;
    uint16_t value; /* a bar's dots, or the icon for forms_icon_name() */
};

/* As image_fit(). Each cell's code is Latin-1, or ASCII if `ascii_only`, and a cell that is
 * in_cgram is one for a widget. */
void forms_fit(struct image *image, const struct frame *frame, bool ascii_only);

/* The widget that starts at each cell of an image from forms_fit(). */
void forms_pieces(const struct image *image, struct piece pieces[FRAME_MAX_ROWS][FRAME_MAX_COLS]);

const char *forms_icon_name(unsigned icon);

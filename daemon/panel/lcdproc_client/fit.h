/* Fits a frame to what LCDd can draw in a cell: a Latin-1 character, part of a bar, or one of its
 * icons. Pure. */
#pragma once

#include "panel/image.h"

struct remote_widget {
    enum __attribute__((packed)) { REMOTE_NONE, REMOTE_HBAR, REMOTE_VBAR, REMOTE_ICON } kind;
    uint16_t value; /* a bar's dots, or the icon for remote_icon_name() */
};

/* As image_fit(). Each cell's code is Latin-1, or ASCII if `ascii_only`. A custom cell is one that
 * a widget draws. */
void remote_fit(struct image *image, const struct frame *frame, bool ascii_only);

/* The widget that starts at each cell of an image from remote_fit(). */
void remote_fit_widgets(const struct image *image,
                        struct remote_widget widgets[FRAME_MAX_ROWS][FRAME_MAX_COLS]);

const char *remote_icon_name(unsigned icon);

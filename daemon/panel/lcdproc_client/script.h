/* Builds a script: the commands that update lcdd's screen in LCDd to a new image. Pure. */
#pragma once

#include "panel/lcdproc_client/fit.h"

/* LCDd loses a line that reaches it in two reads, so what is sent at once fits one TCP segment. */
enum { SCRIPT_BYTES = 1200 };

/* It ends with `noop`, whose answer shows that LCDd has taken all of it. */
struct script {
    char text[SCRIPT_BYTES];
    size_t size;
    unsigned line_count;
};

/* What LCDd said of its display. */
struct greeting {
    unsigned cols, rows, cell_width, cell_height;
};

/* Our copy of the screen that LCDd holds. Zero-initialised, it is as script_begin() leaves it. */
struct remote_screen {
    char rows[FRAME_MAX_ROWS][FRAME_MAX_COLS + 1];
    struct remote_widget widgets[FRAME_MAX_ROWS][FRAME_MAX_COLS];
    bool is_dark;
    struct cursor cursor;
};

/* Whether `line` is the answer to `hello`. */
bool greeting_parse(struct greeting *greeting, const char *line);

/* The largest size of lcdd's that fits the display. False when there is none. */
bool greeting_size(const struct greeting *greeting, struct size *size);

/* Makes the screen, blank and lit, and asks for the keys. */
void script_begin(struct script *script, struct size size);

/* Builds the script, which has no lines if nothing differs, and updates `held` to match. Returns
 * false if it did not all fit, and another script must follow. */
bool script_update(struct script *script, struct remote_screen *held, const struct image *image,
                   const struct greeting *greeting);

/* Asks only whether LCDd is still there. */
void script_check(struct script *script);

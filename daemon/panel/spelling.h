/* Chooses how Cyrillic and Greek are written when the ROM and the glyph slots cannot hold all their
 * letters. Replacing single letters would mix scripts or cases within a word, so all the words on a
 * screenful change together. */
#pragma once

#include <stddef.h>

#include "font/romanize.h"
#include "panel/frame.h"

/* From the best to the worst. */
enum spelling {
    SPELLING_AS_WRITTEN,
    SPELLING_CAPITALS, /* more of them are in the ROMs, or look like Latin ones */
    SPELLING_LATIN,
};

/* One line of a screenful. If it scrolls, any `window` consecutive cells of it may show at once. */
struct spelling_line {
    const struct cell *cells;
    size_t count, window;
};

/* The best spelling with which these lines always fit the panel's glyph slots. */
enum spelling spelling_choose(const struct spelling_line *lines, unsigned count,
                              struct charset charset);

/* Whether the cell is a letter that changes with the spelling. A symbol, such as the Ω of "10 kΩ",
 * does not. */
bool spelling_finds_letter(const struct cell *cells, size_t count, size_t index,
                           struct letter *letter);

/* Respells a frame in place if it needs that, with one letter a cell. This is for frames that are
 * painted cell by cell, such as an LCDproc screen. Pages are respelled by render/, where a letter
 * may become several. */
void spelling_fit_frame(struct frame *frame, struct charset charset);

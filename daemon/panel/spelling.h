/* How Cyrillic and Greek words are written when the ROM and the slots cannot hold all their
 * letters. Stand-ins for single letters would mix scripts or cases within a word, so all the words
 * on a screen change together. */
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

/* A line of the screen. Any `window` cells in a row of it may come to show at once. */
struct spelling_line {
    const struct cell *cells;
    size_t count, window;
};

/* The best spelling with which these lines of a panel always fit its slots. */
enum spelling spelling_choose(const struct spelling_line *lines, unsigned count, struct size size,
                              struct repertoire repertoire);

/* Whether the cell is a letter that changes with the spelling, as the Ω of "10 kΩ" does not. */
bool spelling_finds_letter(const struct cell *cells, size_t count, size_t index,
                           struct letter *letter);

/* Respells a frame that needs it, one letter a cell. Pages come spelled already, with as many
 * cells as that takes; this is for what is placed cell by cell, such as an LCDproc screen. */
void spelling_fit_frame(struct frame *frame, struct repertoire repertoire);

/* Hands out the eight CGRAM slots. */
#pragma once

#include "panel/hd44780/shadow.h"

/* Loads the bitmaps of `image` that are not resident, and fills in the code for each place. A slot
 * is loaded only once no place shows it, so none shows a wrong glyph in between. */
void slots_plan(struct shadow *shadow, struct plan *plan, const struct image *image,
                uint8_t codes[DDRAM_CELLS]);

/* What a person sees on a module. The modes, the shift and the memories behind it are in
 * lcd->chips[n].core. */
#pragma once

#include "model/lcd.h"

enum { MODEL_DOT_ROWS = 8, MODEL_CGRAM_CODES = 16 };

struct model_cell {
    uint8_t code;                 /* a space where the display is off or the row is not scanned */
    uint8_t dots[MODEL_DOT_ROWS]; /* for a code below MODEL_CGRAM_CODES; otherwise zero */
    bool cursor, blink;
};

/* It has no padding, so two can be compared with memcmp(). Too large for a kernel stack. */
struct model_glass {
    uint8_t cols, rows;
    bool backlight;
    uint8_t light[3]; /* the levels of red, green and blue */
    struct model_cell cells[MODEL_MAX_ROWS][MODEL_MAX_COLS];
};

struct model_cell model_glass_cell(const struct model_lcd *lcd, unsigned row, unsigned col);
void model_glass_read(const struct model_lcd *lcd, struct model_glass *glass);

/* What the glass should show, in characters and bitmaps, and not yet in ROM codes. */
#pragma once

#include "font/glyph.h"
#include "panel/light/lighting.h"

enum { FRAME_MAX_COLS = 40, FRAME_MAX_ROWS = 4 };

struct size {
    uint8_t cols, rows;
};

static inline bool size_equal(struct size a, struct size b)
{
    return a.cols == b.cols && a.rows == b.rows;
}

enum rom {
    ROM_A00,      /* Japanese, and by far the most common */
    ROM_A02,      /* Hitachi's European */
    ROM_WESTERN,  /* the other European one: ST7066U-0B, WS0010 font 3 */
    ROM_CYRILLIC, /* Winstar's and MELT's, WS0010 font 2 */
    ROM_ASCII,    /* any other: only the codes that all share */
    ROM_COUNT,
};

/* What a panel has to write with, which decides how Cyrillic and Greek are spelled for it. */
struct repertoire {
    enum rom rom;
    bool is_latin_only; /* it takes no drawings of letters */
};

/* What a bitmap is for, which decides how it gives way when CGRAM is full. */
enum __attribute__((packed)) glyph_role {
    GLYPH_PICTURE, /* an icon: its character stands in */
    GLYPH_LEVEL,   /* part of a bar or sparkline: a similar bitmap will do */
    GLYPH_STROKE,  /* part of a big digit: the last to give way */
};

/* The 256 private characters from here on stand for the codes of whatever ROM the panel has. */
enum { CHARACTER_OF_CODE_0 = 0x10FE00 };

/* A character, or a bitmap with the character that stands in when no CGRAM slot is left. */
struct cell {
    uint32_t character; /* Unicode */
    bool has_glyph;
    enum glyph_role role;
    struct glyph glyph;
};

struct cursor {
    uint8_t col, row; /* from 0 */
    bool underline, blink;
};

struct switches {
    bool on, backlight;
    struct cursor cursor;
    struct lighting lighting; /* in an image, already fitted to the panel's lamp */
};

struct frame {
    struct size size;
    struct repertoire repertoire;
    struct switches switches;
    struct cell cells[FRAME_MAX_ROWS][FRAME_MAX_COLS];
};

static inline bool switches_equal(const struct switches *a, const struct switches *b)
{
    return a->on == b->on && a->backlight == b->backlight && a->cursor.col == b->cursor.col &&
           a->cursor.row == b->cursor.row && a->cursor.underline == b->cursor.underline &&
           a->cursor.blink == b->cursor.blink && lighting_equal(&a->lighting, &b->lighting);
}

/* Whether a light that can only be switched must be on: it feeds a dimmer's glow too. */
static inline bool switches_give_light(const struct switches *switches)
{
    return lighting_brightness(&switches->lighting, switches->backlight) > 0;
}

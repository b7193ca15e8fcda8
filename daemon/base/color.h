/* The colour of a light. */
#pragma once

#include <stdint.h>

#include "base/problem.h"

struct color {
    uint8_t red, green, blue;
};

#define COLOR_WHITE ((struct color){0xFF, 0xFF, 0xFF})

enum { COLOR_TEXT_SIZE = sizeof "#rrggbb" };

/* Takes a name, "#rrggbb" or "#rgb", in any letter case. `text` and `field` may be NULL. */
int color_parse(struct color *color, const char *text, const char *field, struct problem *problem);

/* Writes "#rrggbb", and returns `text`. */
const char *color_format(struct color color, char text[COLOR_TEXT_SIZE]);

static inline bool color_equal(struct color a, struct color b)
{
    return a.red == b.red && a.green == b.green && a.blue == b.blue;
}

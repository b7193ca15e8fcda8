/* One value at one moment, and how a figure or JSON becomes one. Pure. */
#pragma once

#include <jansson.h>
#include <math.h>

#include "base/problem.h"
#include "render/lookup.h"
#include "render/number.h"

enum { READING_TEXT_SIZE = 1024 };

/* Enough for any host name, IPv6 address or number, and for the names of several units. */
enum { FIGURE_TEXT_SIZE = 256 };

/* A system figure. */
struct figure {
    char text[FIGURE_TEXT_SIZE]; /* empty when it cannot be had */
    double number;               /* for a sparkline; NAN when it is none */
    double percent;              /* for a bar; likewise */
    bool is_blank;               /* the empty text is the value */
};

#define FIGURE_UNKNOWN ((struct figure){.number = NAN, .percent = NAN})

/* It points into `figure`. */
struct value figure_value(const struct figure *figure);

/* The number that `text` starts with, as in "42%" or "21,5 °C"; NAN when there is none. */
static inline double reading_number(const char *text)
{
    return number_read(text, NULL);
}

/* A string, number or boolean as text, which may be in `buffer`; NULL for anything else. */
const char *reading_scalar_text(const json_t *value, char buffer[FIGURE_TEXT_SIZE]);

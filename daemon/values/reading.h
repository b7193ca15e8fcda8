/* One value at one moment, and how bytes and JSON become one. Pure. */
#pragma once

#include <jansson.h>
#include <math.h>

#include "base/problem.h"
#include "render/number.h"

enum { READING_TEXT_SIZE = 1024 };

/* Enough for the longest host name, IPv6 address or number. */
enum { FIGURE_TEXT_SIZE = 72 };

/* A system figure. */
struct figure {
    char text[FIGURE_TEXT_SIZE]; /* empty when it cannot be had */
    double number;               /* for a sparkline; NAN when it is none */
    double percent;              /* for a bar; likewise */
};

#define FIGURE_UNKNOWN ((struct figure){.number = NAN, .percent = NAN})

/* The number that `text` starts with, as in "42%" or "21,5 °C"; NAN when there is none. */
static inline double reading_number(const char *text)
{
    return number_read(text, NULL);
}

/* A string, number or boolean as text, which may be in `buffer`; NULL for anything else. */
const char *reading_scalar_text(const json_t *value, char buffer[FIGURE_TEXT_SIZE]);

/* What a source shows for its output: the first line that is not blank, trimmed and cut to
 * READING_TEXT_SIZE. With `field`, a dotted path, the output is JSON and that field is taken. */
int reading_extract(const void *bytes, size_t size, const char *field, char **text,
                    struct problem *problem);

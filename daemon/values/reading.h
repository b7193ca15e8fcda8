/* The reading of a built-in value, and helpers that turn readings and JSON into text. Pure. */
#pragma once

#include <jansson.h>
#include <math.h>
#include <stdbool.h>

#include "base/problem.h"
#include "render/number.h"
#include "render/value.h"

enum { VALUE_TEXT_SIZE = 1024 };

/* Enough for any host name, IPv6 address or number, and for the names of several units. */
enum { READING_TEXT_SIZE = 256 };

struct reading {
    char text[READING_TEXT_SIZE]; /* empty if the value is not available */
    double number;                /* unrounded, for filters and sparklines; or NAN */
    double percent;               /* for a bar; or NAN */
    bool is_blank;                /* the value is available, and is the empty text */
};

#define READING_UNKNOWN ((struct reading){.number = NAN, .percent = NAN})

/* `number` may be NAN. */
struct reading reading_from_number(double number, unsigned decimals, const char *unit);

/* Joins names as "a, b". Those that do not fit are counted: "a, +3". */
struct reading reading_from_names(const char *const *names, size_t count);

/* The result points into `reading`. */
struct value reading_value(const struct reading *reading);

/* The number that `text` starts with, as in "42%" or "21,5 °C"; NAN when there is none. */
static inline double leading_number(const char *text)
{
    return number_read(text, NULL);
}

/* A JSON string, number or boolean as text, which may point into `buffer`. NULL for anything
 * else. */
const char *scalar_text(const json_t *value, char buffer[READING_TEXT_SIZE]);

/* The callbacks through which built-in values report a new reading. */
struct reading_observer {
    /* `number` is for the history, and may be NAN. `changed`: the text or the bar is different. */
    void (*on_reading)(void *context, const char *name, double number, bool changed);
    /* Whether the glass or any page still has a use for the value. */
    bool (*is_wanted)(void *context, const char *name);
    void *context;
};

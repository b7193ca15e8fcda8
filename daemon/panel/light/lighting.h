/* The backlight's brightness and colour, and how they are fitted to what the hardware can do.
 * Pure. */
#pragma once

#include "base/color.h"

enum { FULL_BRIGHTNESS = 100 };

/* Zeroed, it is a plain light: white and at its full brightness when lit, and otherwise dark. */
struct lighting {
    uint8_t dimmed_by;      /* when lit, in percent below FULL_BRIGHTNESS */
    uint8_t off_brightness; /* when not lit, in percent */
    bool has_color;
    struct color color;
};

/* What a backlight can do beyond on and off. Zero-initialised, it can do nothing more. */
struct lamp {
    bool dims;
    enum {
        LAMP_ONE_COLOR,
        LAMP_SEVEN_COLORS, /* red, green and blue are each on or off */
        LAMP_ANY_COLOR,
    } colors;
};

static inline bool lamp_equal(struct lamp a, struct lamp b)
{
    return a.dims == b.dims && a.colors == b.colors;
}

static inline bool lamp_is_plain(struct lamp lamp)
{
    return lamp_equal(lamp, (struct lamp){0});
}

static inline unsigned lighting_brightness(const struct lighting *lighting, bool lit)
{
    return lit ? FULL_BRIGHTNESS - lighting->dimmed_by : lighting->off_brightness;
}

static inline struct color lighting_color(const struct lighting *lighting)
{
    return lighting->has_color ? lighting->color : COLOR_WHITE;
}

bool lighting_equal(const struct lighting *a, const struct lighting *b);

/* The nearest to `wanted` that `lamp` can show. */
struct lighting lighting_fit(struct lighting wanted, struct lamp lamp);

/* The colour at its brightness, from 0 to 255 for each LED. Only what is off gives 0. */
struct color lighting_levels(const struct lighting *lighting, bool lit);

/* most * part / whole, rounded to the nearest. A result that is above 0 is never rounded to 0. */
uint64_t lighting_scale(uint64_t most, unsigned part, unsigned whole);

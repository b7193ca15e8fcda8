#include "panel/light/lighting.h"

bool lighting_equal(const struct lighting *a, const struct lighting *b)
{
    return a->dimmed_by == b->dimmed_by && a->off_brightness == b->off_brightness &&
           a->has_color == b->has_color && color_equal(lighting_color(a), lighting_color(b));
}

static uint8_t on_or_off(uint8_t level, uint8_t strongest)
{
    return level > 0 && 2 * level >= strongest ? UINT8_MAX : 0;
}

/* Judged against the strongest LED, so that a dark red is still red. */
static struct color nearest_of_seven(struct color color)
{
    uint8_t strongest = MAX(color.red, MAX(color.green, color.blue));

    return (struct color){on_or_off(color.red, strongest), on_or_off(color.green, strongest),
                          on_or_off(color.blue, strongest)};
}

struct lighting lighting_fit(struct lighting wanted, struct lamp lamp)
{
    if (!lamp.dims)
        wanted.dimmed_by = wanted.off_brightness = 0;
    if (lamp.colors == LAMP_ONE_COLOR)
        wanted.has_color = false;
    if (lamp.colors == LAMP_SEVEN_COLORS)
        wanted.color = nearest_of_seven(wanted.color);
    return wanted;
}

uint64_t lighting_scale(uint64_t most, unsigned part, unsigned whole)
{
    uint64_t nearest = (most * part + whole / 2) / whole;

    return most && part ? MAX(nearest, 1) : 0;
}

struct color lighting_levels(const struct lighting *lighting, bool lit)
{
    unsigned brightness = lighting_brightness(lighting, lit);
    struct color color = lighting_color(lighting);

    return (struct color){lighting_scale(color.red, brightness, FULL_BRIGHTNESS),
                          lighting_scale(color.green, brightness, FULL_BRIGHTNESS),
                          lighting_scale(color.blue, brightness, FULL_BRIGHTNESS)};
}

#include "base/color.h"

#include <errno.h>
#include <stdio.h>

#include "base/words.h"

static const char *const color_names[] = {"white", "red",  "orange", "amber",   "yellow", "green",
                                          "cyan",  "blue", "purple", "magenta", "pink",   NULL};

/* These drive LEDs, whose light is linear, so they are not the figures of CSS. */
static const uint32_t named[] = {0xFFFFFF, 0xFF0000, 0xFF4000, 0xFF8000, 0xFFFF00, 0x00FF00,
                                 0x00FFFF, 0x0000FF, 0x8000FF, 0xFF00FF, 0xFF4080};
_Static_assert(ARRAY_SIZE(named) == ARRAY_SIZE(color_names) - 1, "a value for each name");

static bool parse_hex(const char *text, uint32_t *value)
{
    const char *digits = after_prefix(text, "#");
    size_t count = digits ? strspn(digits, HEX_DIGITS) : 0;

    if ((count != 3 && count != 6) || digits[count])
        return false;
    *value = strtoul(digits, NULL, 16);
    if (count == 3)
        *value = (*value & 0xF00) * 0x1100 | (*value & 0x0F0) * 0x110 | (*value & 0x00F) * 0x11;
    return true;
}

static int refuse(const char *text, const char *field, struct problem *problem)
{
    const char *nearest = text ? words_nearest(color_names, text) : NULL;
    char names[128] = "";

    if (nearest)
        return problem_set(problem, EINVAL, field, "is no colour; did you mean \"%s\"?", nearest);
    for (size_t i = 0; color_names[i]; i++)
        list_append(names, sizeof names, "%s", color_names[i]);
    return problem_set(problem, EINVAL, field, "must be one of %s, or \"#rrggbb\"", names);
}

int color_parse(struct color *color, const char *text, const char *field, struct problem *problem)
{
    int index = text ? words_find(color_names, text) : -1;
    uint32_t value;

    if (index >= 0)
        value = named[index];
    else if (!text || !parse_hex(text, &value))
        return refuse(text, field, problem);
    *color = (struct color){value >> 16, value >> 8, value};
    return 0;
}

const char *color_format(struct color color, char text[COLOR_TEXT_SIZE])
{
    snprintf(text, COLOR_TEXT_SIZE, "#%02x%02x%02x", color.red, color.green, color.blue);
    return text;
}

#include "base/timespan.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>

#include "base/macro.h"

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " ");
}

/* strtod() alone would also accept "inf" and "0x1p3". */
static double take_number(const char **text)
{
    size_t length = strspn(*text, "0123456789.");
    char digits[24], *end;

    if (length == 0 || length >= sizeof digits)
        return NAN;
    snprintf(digits, sizeof digits, "%.*s", (int)length, *text);
    double number = strtod(digits, &end);
    *text = skip_spaces(*text + length);
    return *end ? NAN : number;
}

/* In milliseconds, which keeps whole times exact. */
static double take_unit(const char **text)
{
    static const struct {
        const char *names[6];
        double milliseconds;
    } units[] = {
        {{"ms", "msec"}, 1},
        {{"s", "sec", "secs", "second", "seconds"}, 1e3},
        {{"m", "min", "mins", "minute", "minutes"}, 60e3},
        {{"h", "hr", "hour", "hours"}, 3600e3},
        {{"d", "day", "days"}, 86400e3},
    };

    for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
        for (const char *const *name = units[i].names; *name; name++) {
            const char *rest = after_prefix(*text, *name);
            if (rest && !isalpha((unsigned char)*rest)) {
                *text = skip_spaces(rest);
                return units[i].milliseconds;
            }
        }
    }
    return NAN;
}

double timespan_parse(const char *text, usec_t unit)
{
    text = skip_spaces(text);
    double number = take_number(&text);

    if (!*text)
        return number;
    double milliseconds = number * take_unit(&text);
    while (*text && !isnan(milliseconds)) {
        number = take_number(&text);
        milliseconds += number * take_unit(&text);
    }
    return milliseconds * (double)USEC_PER_MSEC / (double)unit;
}

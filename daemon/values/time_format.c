#include "values/time_format.h"

#include "base/macro.h"

static const char flags[] = "-_0^";

/* Dates are looked at every hour, because not every day has 24 of them. */
static const struct {
    const char *letters;
    unsigned seconds;
} conversions[] = {
    {"STXcrs", 1},
    {"MR", 60},
    {"HIklpPaAbBhCdDeFgGjmuUVwWxyYzZ", 3600},
};

/* Copies the known conversion that `format` starts with into `known`, from the lists above, and
 * returns how many seconds its text holds; or 0 when there is none. */
static unsigned match_conversion(const char *format, char known[4])
{
    if (*format++ != '%')
        return 0;
    const char *flag = *format ? strchr(flags, *format) : NULL;
    *known++ = '%';
    if (flag) {
        *known++ = *flag;
        format++;
    }
    for (size_t i = 0; *format && i < ARRAY_SIZE(conversions); i++) {
        const char *letter = strchr(conversions[i].letters, *format);
        if (letter) {
            known[0] = *letter;
            known[1] = '\0';
            return conversions[i].seconds;
        }
    }
    return 0;
}

static size_t convert(char *text, size_t size, const char *known, const struct tm *local)
{
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* made from the lists above */
    return strftime(text, size, known, local);
#pragma GCC diagnostic pop
}

usec_t time_format(char *text, size_t size, const char *format, usec_t wall)
{
    time_t second = wall / USEC_PER_SEC;
    struct tm local = {0};
    unsigned step = 0;
    size_t used = 0;

    tzset(); /* follows a change of /etc/localtime */
    localtime_r(&second, &local);
    while (*format && used + 1 < size) {
        char known[4];
        unsigned holds = match_conversion(format, known);
        if (holds) {
            used += convert(text + used, size - used, known, &local);
            format += strlen(known);
            step = step ? MIN(step, holds) : holds;
        } else {
            format += after_prefix(format, "%%") != NULL;
            text[used++] = *format++;
        }
    }
    text[used] = '\0';
    if (!step)
        return USEC_NEVER;
    unsigned elapsed = (local.tm_min * 60 + local.tm_sec) % step;
    return (step - elapsed) * USEC_PER_SEC - wall % USEC_PER_SEC;
}

#include "values/builtin/time_format.h"

#include <utf8proc.h>
#include <wchar.h>

#include "base/macro.h"

enum { MOST_FLAGS = 2, MOST_WIDTH_DIGITS = 2, CONVERSION_SIZE = sizeof "%^_10Ey" };
enum { LONGEST_RESULT = 128 };

/* Dates are formatted again every hour, because a day may have 23 or 25 hours. */
static const struct {
    const char *letters;
    unsigned seconds;
} conversions[] = {
    {"STXcrs", 1},
    {"MR", 60},
    {"HIklpPaAbBhCdDeFgGjmuUVwWxyYzZ", 3600},
};

/* For how many seconds a conversion's text stays the same; 0 if `letter` is not a known
 * conversion. */
static unsigned seconds_held(char letter)
{
    for (size_t i = 0; letter && i < ARRAY_SIZE(conversions); i++)
        if (strchr(conversions[i].letters, letter))
            return conversions[i].seconds;
    return 0;
}

/* The length of the known conversion that `format` starts with, or 0. */
static size_t match_conversion(const char *format)
{
    size_t length = 1;

    if (format[0] != '%')
        return 0;
    length += MIN(strspn(format + length, "-_0^#"), MOST_FLAGS);
    length += MIN(strspn(format + length, "0123456789"), MOST_WIDTH_DIGITS);
    length += MIN(strspn(format + length, "EO"), 1);
    return seconds_held(format[length]) ? length + 1 : 0;
}

/* Uses wide characters, so that the locale's encoding does not matter and %^b can capitalise beyond
 * ASCII. */
static size_t convert(wchar_t result[LONGEST_RESULT], const char *conversion, size_t length,
                      const struct tm *local, locale_t locale)
{
    wchar_t format[CONVERSION_SIZE] = {0};

    for (size_t i = 0; i < length; i++)
        format[i] = (unsigned char)conversion[i];
    return locale ? wcsftime_l(result, LONGEST_RESULT, format, local, locale)
                  : wcsftime(result, LONGEST_RESULT, format, local);
}

/* Returns the bytes written: none, unless all fit with room for a NUL. */
static size_t encode(char *text, size_t size, const wchar_t *wide, size_t count)
{
    utf8proc_uint8_t bytes[4 * LONGEST_RESULT];
    size_t used = 0;

    for (size_t i = 0; i < count; i++)
        used += utf8proc_encode_char((utf8proc_int32_t)wide[i], bytes + used);
    if (used >= size)
        return 0;
    memcpy(text, bytes, used);
    return used;
}

usec_t time_format(char *text, size_t size, const char *format, usec_t wall, locale_t locale)
{
    time_t second = wall / USEC_PER_SEC;
    struct tm local = {0};
    unsigned step = 0;
    size_t used = 0;

    tzset(); /* follows a change of /etc/localtime */
    localtime_r(&second, &local);
    while (*format && used + 1 < size) {
        size_t length = match_conversion(format);
        if (length) {
            wchar_t wide[LONGEST_RESULT];
            unsigned holds = seconds_held(format[length - 1]);
            size_t count = convert(wide, format, length, &local, locale);

            used += encode(text + used, size - used, wide, count);
            format += length;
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

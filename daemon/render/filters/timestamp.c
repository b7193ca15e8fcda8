#include "render/filters/timestamp.h"

#include <ctype.h>
#include <math.h>
#include <time.h>

#include "base/macro.h"
#include "render/number.h"

/* In seconds this is the year 5138, and in milliseconds 1973. */
#define LATEST_IN_SECONDS 1e11

static bool take(const char **text, const char *marks)
{
    bool is_there = **text && strchr(marks, **text);

    *text += is_there;
    return is_there;
}

static bool take_digits(const char **text, int count, int most, int *number)
{
    int read = 0;

    for (int i = 0; i < count; i++) {
        if (!isdigit((unsigned char)(*text)[i]))
            return false;
        read = 10 * read + (*text)[i] - '0';
    }
    if (read > most)
        return false;
    *text += count;
    *number = read;
    return true;
}

static bool take_date(const char **text, struct tm *time)
{
    static const int days[] = {31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    int year, month;

    if (!take_digits(text, 4, 9999, &year))
        return false;
    bool is_parted = take(text, "-");
    if (!take_digits(text, 2, 12, &month) || month == 0 || take(text, "-") != is_parted ||
        !take_digits(text, 2, days[month - 1], &time->tm_mday) || time->tm_mday == 0)
        return false;
    time->tm_year = year - 1900;
    time->tm_mon = month - 1;
    return is_parted || **text == 'T'; /* eight digits alone are a Unix time */
}

static bool take_time(const char **text, struct tm *time)
{
    if (!take_digits(text, 2, 24, &time->tm_hour))
        return false;
    take(text, ":");
    if (!take_digits(text, 2, 59, &time->tm_min))
        return false;
    take(text, ":");
    if (take_digits(text, 2, 60, &time->tm_sec) && take(text, ".,"))
        *text += strspn(*text, "0123456789");
    return true;
}

/* `*offset` is in seconds east of Greenwich. */
static bool take_zone(const char **text, int *offset)
{
    int sign = **text == '-' ? -1 : 1, hours = 0, minutes = 0;

    if (after_prefix(*text, "UTC") || after_prefix(*text, "GMT")) {
        *text += 3;
    } else if (!take(text, "Zz")) {
        const char *at = *text;
        if (!take(&at, "+-") || !take_digits(&at, 2, 23, &hours))
            return false;
        take(&at, ":");
        take_digits(&at, 2, 59, &minutes);
        *text = at;
    }
    *offset = sign * (hours * 3600 + minutes * 60);
    return true;
}

static double read_date(const char *text)
{
    struct tm time = {.tm_isdst = -1};
    int offset = 0;

    text += strspn(text, " \t");
    if (!take_date(&text, &time) || (take(&text, "Tt ") && *text && !take_time(&text, &time)))
        return NAN;
    take(&text, " ");
    bool has_zone = take_zone(&text, &offset);
    if (text[strspn(text, " \t\r\n")])
        return NAN;
    time_t seconds = has_zone ? timegm(&time) : mktime(&time);
    return seconds == -1 ? NAN : (double)seconds - offset;
}

double timestamp_parse(const char *text)
{
    double moment = number_read_bare(text);

    if (isnan(moment))
        return read_date(text);
    for (int i = 0; i < 3 && moment >= LATEST_IN_SECONDS; i++)
        moment /= 1000;
    return fabs(moment) < LATEST_IN_SECONDS ? floor(moment) : NAN;
}

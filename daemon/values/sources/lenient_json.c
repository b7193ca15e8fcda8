#include "values/sources/lenient_json.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>

#include "base/macro.h"
#include "base/words.h"

enum { ESCAPE_LENGTH = sizeof "\\u0000" - 1 };

/* The UTF-16 unit of the \uXXXX that `text` starts with, or -1. */
static long escaped_unit(const char *text)
{
    const char *hex = after_prefix(text, "\\u");
    char digits[5] = "";

    if (!hex || strnlen(hex, 4) < 4)
        return -1;
    memcpy(digits, hex, 4);
    return strspn(digits, HEX_DIGITS) == 4 ? strtol(digits, NULL, 16) : -1;
}

static bool is_high_surrogate(long unit)
{
    return unit >= 0xD800 && unit < 0xDC00;
}

static bool is_low_surrogate(long unit)
{
    return unit >= 0xDC00 && unit < 0xE000;
}

/* Each mend_*() writes the mended form of what `text` starts with, and returns the length of that.
 */
static size_t mend_escape(const char *text, FILE *mended)
{
    long unit = escaped_unit(text);

    if (unit < 0)
        return fwrite(text, 1, strnlen(text, 2), mended) ?: 1;
    if (is_high_surrogate(unit) && is_low_surrogate(escaped_unit(text + ESCAPE_LENGTH)))
        return fwrite(text, 1, 2 * ESCAPE_LENGTH, mended) ?: 1;
    if (unit != 0 && !is_high_surrogate(unit) && !is_low_surrogate(unit))
        fwrite(text, 1, ESCAPE_LENGTH, mended);
    return ESCAPE_LENGTH;
}

static size_t mend_string(const char *text, FILE *mended)
{
    const char *at = text;

    fputc(*at++, mended);
    while (*at && *at != '"') {
        if (*at == '\\')
            at += mend_escape(at, mended);
        else if ((unsigned char)*at < ' ')
            fprintf(mended, "\\u%04x", (unsigned)*at++);
        else
            fputc(*at++, mended);
    }
    if (*at)
        fputc(*at++, mended);
    return at - text;
}

static size_t mend_word(const char *text, FILE *mended)
{
    int length = MAX(1, (int)strcspn(text, "\"{}[]:, \t\r\n"));
    char *end;

    errno = 0;
    (void)strtoll(text, &end, 10);
    bool is_huge_integer = errno == ERANGE && end == text + length;
    errno = 0;
    bool is_not_finite = !isfinite(strtod(text, &end)) && end == text + length;

    if (is_huge_integer || (is_not_finite && errno == ERANGE))
        fprintf(mended, "\"%.*s\"", length, text);
    else if (is_not_finite)
        fputs("null", mended);
    else
        fwrite(text, 1, length, mended);
    return length;
}

static bool is_trailing_comma(const char *text)
{
    if (*text++ != ',')
        return false;
    text += strspn(text, " \t\r\n");
    return *text == '}' || *text == ']';
}

static char *mend(const char *text)
{
    AUTO_FREE char *result = NULL;
    size_t size;
    FILE *mended = open_memstream(&result, &size);

    if (!mended)
        return NULL;
    while (*text) {
        if (*text == '"')
            text += mend_string(text, mended);
        else if (is_trailing_comma(text))
            text++;
        else if (strchr("{}[]:, \t\r\n", *text))
            fputc(*text++, mended);
        else
            text += mend_word(text, mended);
    }
    return fclose(mended) == 0 ? TAKE_PTR(result) : NULL;
}

json_t *lenient_json_load(const char *text, json_error_t *error)
{
    json_t *json = json_loads(text, 0, error);

    if (json)
        return json;
    AUTO_FREE char *mended = mend(text);
    return mended ? json_loads(mended, 0, error) : NULL;
}

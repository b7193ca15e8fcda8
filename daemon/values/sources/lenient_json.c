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

/* Each repair_ function writes a valid form of the token at `text`, and returns how many bytes of
 * `text` it consumed. */
static size_t repair_escape(const char *text, FILE *repaired)
{
    long unit = escaped_unit(text);

    if (unit < 0)
        return fwrite(text, 1, strnlen(text, 2), repaired) ?: 1;
    if (is_high_surrogate(unit) && is_low_surrogate(escaped_unit(text + ESCAPE_LENGTH)))
        return fwrite(text, 1, 2 * ESCAPE_LENGTH, repaired) ?: 1;
    if (unit != 0 && !is_high_surrogate(unit) && !is_low_surrogate(unit))
        fwrite(text, 1, ESCAPE_LENGTH, repaired);
    return ESCAPE_LENGTH;
}

static size_t repair_string(const char *text, FILE *repaired)
{
    const char *at = text;

    fputc(*at++, repaired);
    while (*at && *at != '"') {
        if (*at == '\\')
            at += repair_escape(at, repaired);
        else if ((unsigned char)*at < ' ')
            fprintf(repaired, "\\u%04x", (unsigned)*at++);
        else
            fputc(*at++, repaired);
    }
    if (*at)
        fputc(*at++, repaired);
    return at - text;
}

static size_t repair_word(const char *text, FILE *repaired)
{
    int length = MAX(1, (int)strcspn(text, "\"{}[]:, \t\r\n"));
    char *end;

    errno = 0;
    (void)strtoll(text, &end, 10);
    bool is_huge_integer = errno == ERANGE && end == text + length;
    errno = 0;
    bool is_not_finite = !isfinite(strtod(text, &end)) && end == text + length;

    if (is_huge_integer || (is_not_finite && errno == ERANGE))
        fprintf(repaired, "\"%.*s\"", length, text);
    else if (is_not_finite)
        fputs("null", repaired);
    else
        fwrite(text, 1, length, repaired);
    return length;
}

static bool is_trailing_comma(const char *text)
{
    if (*text++ != ',')
        return false;
    text += strspn(text, " \t\r\n");
    return *text == '}' || *text == ']';
}

static char *repair(const char *text)
{
    AUTO_FREE char *result = NULL;
    size_t size;
    FILE *repaired = open_memstream(&result, &size);

    if (!repaired)
        return NULL;
    while (*text) {
        if (*text == '"')
            text += repair_string(text, repaired);
        else if (is_trailing_comma(text))
            text++;
        else if (strchr("{}[]:, \t\r\n", *text))
            fputc(*text++, repaired);
        else
            text += repair_word(text, repaired);
    }
    return fclose(repaired) == 0 ? TAKE_PTR(result) : NULL;
}

json_t *lenient_json_load(const char *text, json_error_t *error)
{
    json_t *json = json_loads(text, 0, error);

    if (json)
        return json;
    AUTO_FREE char *repaired = repair(text);
    return repaired ? json_loads(repaired, 0, error) : NULL;
}

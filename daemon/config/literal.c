#include "config/literal.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdint.h>
#include <utf8proc.h>

#include "base/words.h"

/* The value of \xNN or \uNNNN at `text`, or -1. */
static long escape_value(const char *text, char letter, size_t digits)
{
    char hex[5] = "";

    if (text[0] != '\\' || text[1] != letter)
        return -1;
    for (size_t i = 0; i < digits; i++) {
        if (!isxdigit((unsigned char)text[2 + i]))
            return -1;
        hex[i] = text[2 + i];
    }
    return strtol(hex, NULL, 16);
}

/* libconfig has no \u, but people who know JSON expect it, surrogate pairs included. */
static int copy_unicode_escape(const char **text, FILE *out, struct problem *problem)
{
    long character = escape_value(*text, 'u', 4), low = escape_value(*text + 6, 'u', 4);
    utf8proc_uint8_t bytes[4];

    if (character >> 10 == 0xD800 >> 10 && low >> 10 == 0xDC00 >> 10) {
        character = 0x10000 + ((character & 0x3FF) << 10 | (low & 0x3FF));
        *text += 6;
    }
    if (character == 0 || !utf8proc_codepoint_valid(character))
        return problem_set(problem, EBADMSG, NULL, "%.6s is not a character", *text);
    for (ssize_t i = 0, count = utf8proc_encode_char(character, bytes); i < count; i++)
        fprintf(out, "\\x%02x", bytes[i]);
    *text += 6;
    return 0;
}

static int copy_escape(const char **text, FILE *out, struct problem *problem)
{
    const char *at = *text;
    long byte = MAX(escape_value(at, 'x', 2), escape_value(at, 'X', 2));

    if (escape_value(at, 'u', 4) >= 0)
        return copy_unicode_escape(text, out, problem);
    if (byte == 0)
        return problem_set(problem, EBADMSG, NULL, "a string cannot hold \\x00");
    if (byte > 0 || (at[1] && strchr("\\\"fnrt", at[1]))) {
        fwrite(at, 1, 2, out);
        *text += 2;
    } else {
        fputs("\\\\", out); /* later versions know more escapes; here it stays a backslash */
        *text += 1;
    }
    return 0;
}

int literal_refuse_open_string(struct problem *problem)
{
    return problem_set(problem, EBADMSG, NULL,
                       "a string starts here and is not closed; inside one, write a quote as "
                       "\\\" and a backslash as \\\\");
}

int literal_copy_string(const char **text, FILE *out, struct problem *problem)
{
    fputc(*(*text)++, out);
    while (**text != '"') {
        if (**text == '\0')
            return literal_refuse_open_string(problem);
        if (**text != '\\')
            fputc(*(*text)++, out);
        else if (copy_escape(text, out, problem) < 0)
            return -EBADMSG;
    }
    fputc(*(*text)++, out);
    return 0;
}

static int copy_number(const char *word, FILE *out, struct problem *problem)
{
    const char *digits = word + (word[0] == '-' || word[0] == '+');
    bool is_hex = strncasecmp(digits, "0x", 2) == 0;
    bool is_whole = is_hex || !strpbrk(digits, ".eE");
    char *end;
    double number = is_whole ? (double)strtoll(word, &end, is_hex ? 16 : 10) : strtod(word, &end);

    if (end == word || (*end && !(is_whole && (streq(end, "L") || streq(end, "LL")))) ||
        isnan(number))
        return problem_set(problem, EBADMSG, NULL,
                           "%.64s is not a number, true, false, or text in straight double quotes",
                           word);
    if (is_whole && digits[0] == '0' && strspn(digits, DIGITS) > 1)
        return problem_set(problem, EBADMSG, NULL,
                           "%.64s has a leading zero, which some read as octal", word);
    if (fabs(number) > INT32_MAX)
        return problem_set(problem, EBADMSG, NULL, "%.64s is too large; numbers go up to %d", word,
                           INT32_MAX);
    if (is_hex && number >= 0)
        fprintf(out, "0x%X", (unsigned)number);
    else
        fprintf(out, is_whole ? "%.0f" : "%.17e", number);
    return 0;
}

static const char *const quotes[][2] = {{"'", "'"}, {"“", "”"}, {"„", "“"}, {"‘", "’"}, {"”", "”"}};

/* The length of a text on one line within the wrong quotes, or 0. `*quote` is that of each. */
static size_t misquoted_length(const char *text, size_t *quote)
{
    for (size_t i = 0; i < ARRAY_SIZE(quotes); i++) {
        const char *inside = after_prefix(text, quotes[i][0]);
        const char *end = inside ? strstr(inside, quotes[i][1]) : NULL;

        *quote = strlen(quotes[i][0]);
        if (end && !memchr(inside, '\n', end - inside))
            return end + *quote - text;
    }
    *quote = 0;
    return 0;
}

static size_t word_length(const char *text)
{
    size_t length = 0;

    while ((unsigned char)text[length] > ' ' && !strchr(";,(){}[]\"#", text[length]) &&
           !after_prefix(text + length, NO_BREAK_SPACE) && !after_prefix(text + length, "/*")) {
        if (after_prefix(text + length, "//"))
            break;
        length += after_prefix(text + length, "://") ? 3 : 1;
    }
    return length;
}

/* Whether a name is followed by = or :, or by a comment or line end behind which that may be. */
static bool may_start_setting(const char *text)
{
    if (!isalpha((unsigned char)*text))
        return false;
    while (isalnum((unsigned char)*text) || *text == '_' || *text == '-')
        text++;
    for (;;) {
        const char *rest = after_prefix(text += strspn(text, " \t\n\v\f\r"), NO_BREAK_SPACE);
        if (!rest)
            return *text == '=' || *text == ':' || *text == '#' || *text == '/';
        text = rest;
    }
}

/* The length of an unquoted value, including further words that cannot start the next setting:
 * "2,5", "10 minutes". */
static size_t phrase_length(const char *text)
{
    size_t length = word_length(text);

    if (after_prefix(text + length, " =")) /* the value was left out, and this is the next name */
        return 0;
    while (length > 0) {
        const char *next = text + length;

        next += next[0] == ',' && isdigit((unsigned char)next[1]) ? 1 : strspn(next, " \t");
        if (word_length(next) == 0 || may_start_setting(next) || *next == '@')
            break;
        length = next + word_length(next) - text;
    }
    return length;
}

static void copy_as_string(const char *text, size_t length, FILE *out)
{
    fputc('"', out);
    for (size_t i = 0; i < length; i++)
        fprintf(out, "\\x%02x", (unsigned char)text[i]);
    fputc('"', out);
}

int literal_copy_bare(const char **text, bool is_in_list, bool is_lenient, FILE *out,
                      struct problem *problem)
{
    size_t quote, length = misquoted_length(*text, &quote);

    if (length == 0)
        length = is_in_list ? word_length(*text) : phrase_length(*text);
    if (length == 0)
        return problem_set(problem, EBADMSG, NULL,
                           "expected a value here: a number, true, false, or text in straight "
                           "double quotes");

    AUTO_FREE char *word = strndup(*text, length);
    if (!word)
        return problem_no_memory(problem);
    *text += length;
    if (strcasecmp(word, "true") == 0 || strcasecmp(word, "false") == 0) {
        fputs(word, out);
        return 0;
    }
    int r = copy_number(word, out, problem);
    if (r < 0 && is_lenient)
        copy_as_string(word + quote, length - 2 * quote, out);
    return is_lenient ? 0 : r;
}

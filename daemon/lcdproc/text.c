#include "lcdproc/text.h"

#include <ctype.h>
#include <errno.h>
#include <utf8proc.h>

enum { LONGEST_CHARACTER = 4, REPLACEMENT = 0xFFFD };

/* Negative for bytes that are not UTF-8. */
static utf8proc_ssize_t count_utf8(const char *token)
{
    return utf8proc_decompose((const uint8_t *)token, (utf8proc_ssize_t)strlen(token), NULL, 0, 0);
}

bool text_is_bytewise(const char *token, enum lcdproc_encoding encoding)
{
    return encoding == LCDPROC_AUTO ? count_utf8(token) < 0 : encoding != LCDPROC_UTF8;
}

/* Letters, digits and the space are the same in every ROM, and a tab separates a ring's choices.
 * Codes below 16 would show lcdd's own bitmaps, so they become spaces. */
static int32_t character_of_code(uint8_t code)
{
    if (code == ' ' || code == '\t' || (isascii(code) && isalnum(code)))
        return code;
    return code < 16 ? ' ' : CHARACTER_OF_CODE_0 + code;
}

static char *from_bytes(const char *bytes, bool are_codes)
{
    uint8_t *text = malloc(LONGEST_CHARACTER * strlen(bytes) + 1), *end = text;

    if (!text)
        return NULL;
    for (; *bytes; bytes++)
        end += utf8proc_encode_char(are_codes ? character_of_code(*bytes) : (uint8_t)*bytes, end);
    *end = '\0';
    return (char *)text;
}

int text_read(char **text, const char *token, enum lcdproc_encoding encoding,
              struct problem *problem)
{
    bool is_bytewise = text_is_bytewise(token, encoding);

    if (strlen(token) > QUOTA_ROW_CHARACTERS &&
        (is_bytewise || count_utf8(token) < 0 || count_utf8(token) > QUOTA_ROW_CHARACTERS))
        return problem_set(problem, E2BIG, NULL, "over the limit of %d characters a row",
                           QUOTA_ROW_CHARACTERS);
    *text = is_bytewise ? from_bytes(token, encoding == LCDPROC_RAW) : strdup(token);
    return *text ? 0 : problem_no_memory(problem);
}

void text_to_bytes(char *text)
{
    for (const char *rest = text; *rest;)
        *text++ = (char)(text_take(&rest) & 0xFF ?: '?');
    *text = '\0';
}

uint32_t text_take(const char **text)
{
    int32_t character;
    utf8proc_ssize_t length = utf8proc_iterate(
        (const uint8_t *)*text, (utf8proc_ssize_t)strnlen(*text, LONGEST_CHARACTER), &character);

    *text += MAX(length, 1);
    return length > 0 ? (uint32_t)character : REPLACEMENT;
}

size_t text_fitting(const char *text, size_t most)
{
    const char *end = text;

    for (const char *next = text; *next && (text_take(&next), next <= text + most);)
        end = next;
    return end - text;
}

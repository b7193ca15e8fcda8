#include "base/escape.h"

#include <stdbool.h>
#include <stdint.h>

enum { BELL = 0x07, ESCAPE = 0x1B };

static bool is_between(const char *text, size_t size, size_t at, uint8_t lowest, uint8_t highest)
{
    return at < size && (uint8_t)text[at] >= lowest && (uint8_t)text[at] <= highest;
}

/* A sequence has any number of parameter bytes, up to `last_parameter`, and then a final byte. */
static size_t end_of_sequence(const char *text, size_t size, size_t at, uint8_t last_parameter)
{
    while (is_between(text, size, at, ' ', last_parameter))
        at++;
    return at + is_between(text, size, at, last_parameter + 1, '~');
}

/* A window title or a link runs to a BEL or to the next escape. */
static size_t end_of_string(const char *text, size_t size, size_t at)
{
    while (at < size && text[at] && text[at] != BELL && text[at] != ESCAPE)
        at++;
    return at + is_between(text, size, at, BELL, BELL);
}

size_t escape_length(const char *text, size_t size)
{
    /* U+009B is ESC [ as one character. */
    if (is_between(text, size, 0, 0xC2, 0xC2) && is_between(text, size, 1, 0x9B, 0x9B))
        return end_of_sequence(text, size, 2, '?');
    if (!is_between(text, size, 0, ESCAPE, ESCAPE))
        return 0;
    if (is_between(text, size, 1, '[', '['))
        return end_of_sequence(text, size, 2, '?');
    if (is_between(text, size, 1, ']', '_') || is_between(text, size, 1, 'P', 'P'))
        return end_of_string(text, size, 2);
    return end_of_sequence(text, size, 1, '/');
}

/* Splits a command line into words. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { TOKENS_MOST = 39 };

struct tokens {
    size_t count;
    const char *at[TOKENS_MOST + 1]; /* ends with NULL */
};

/* Splits `line` in place. Both "..." and {...} quote, and a backslash escapes anywhere. False for
 * a quote that is not closed, a backslash at the end, or too many words. */
bool tokens_split(struct tokens *tokens, char *line);

/* The number that `token` starts with, or 0; held to the range of -most to most. */
int token_number(const char *token, int most);

/* An option's name: its dash is optional. */
static inline const char *token_option(const char *token)
{
    return token + (token[0] == '-');
}

#include "lcdproc/protocol/tokens.h"

#include "base/macro.h"

static const char blanks[] = " \t";

static char unescape(char letter)
{
    switch (letter) {
    case 'n':
        return '\n';
    case 'r':
        return '\r';
    case 't':
        return '\t';
    default:
        return letter;
    }
}

/* Rewrites the token at `in` where it stands. Returns what follows it, or NULL if it is faulty. */
static char *read_token(char *in)
{
    char *out = in, closer = '\0';

    for (; *in && (closer ? *in != closer : !strchr(blanks, *in)); in++) {
        if (*in == '\\' && !in[1])
            return NULL;
        if (*in == '\\')
            *out++ = unescape(*++in);
        else if (!closer && (*in == '"' || *in == '{'))
            closer = *in == '{' ? '}' : '"';
        else
            *out++ = *in;
    }
    if (closer && !*in)
        return NULL;
    in += *in != '\0';
    *out = '\0';
    return in;
}

bool tokens_split(struct tokens *tokens, char *line)
{
    *tokens = (struct tokens){0};
    while (*(line += strspn(line, blanks))) {
        if (tokens->count == TOKENS_MOST)
            return false;
        tokens->at[tokens->count++] = line;
        line = read_token(line);
        if (!line)
            return false;
    }
    return true;
}

int token_number(const char *token, int most)
{
    long number = strtol(token, NULL, 10);

    return (int)MAX(-most, MIN(number, most));
}

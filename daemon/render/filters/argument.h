/* In a placeholder, a backslash makes plain text of the `|`, `,` or `=` after it. */
#pragma once

#include <stdbool.h>
#include <string.h>

static inline bool is_escape(const char *text)
{
    return text[0] == '\\' && text[1] && strchr("|,=", text[1]);
}

/* As strsep(), but passes over an escaped `mark`. */
static inline char *split_unescaped(char **rest, char mark)
{
    char *start = *rest, *at = start;

    while (*at && *at != mark)
        at += 1 + is_escape(at);
    *rest = *at ? at + 1 : NULL;
    *at = '\0';
    return start;
}

static inline char *unescape(char *text)
{
    char *to = text;

    for (const char *from = text; *from; from++) {
        from += is_escape(from);
        *to++ = *from;
    }
    *to = '\0';
    return text;
}

static inline char *trim_spaces(char *text)
{
    text += strspn(text, " ");
    for (size_t length = strlen(text); length > 0 && text[length - 1] == ' ';)
        text[--length] = '\0';
    return text;
}

#include "api/hooks/encoded_words.h"

#include <ctype.h>
#include <stdio.h>

#include "base/base64.h"
#include "base/decode.h"

static char *unquote(const char *text, size_t length, size_t *size)
{
    char *bytes = malloc(length + 1);

    *size = 0;
    for (size_t i = 0; bytes && i < length; i++) {
        char byte = text[i] == '_' ? ' ' : text[i];
        if (byte == '=' && isxdigit((unsigned char)text[i + 1]) &&
            isxdigit((unsigned char)text[i + 2])) {
            byte = (char)strtol((char[]){text[i + 1], text[i + 2], '\0'}, NULL, 16);
            i += 2;
        }
        bytes[(*size)++] = byte;
    }
    return bytes;
}

/* Writes the word that starts at `text`, and returns what follows it; NULL if there is none. */
static const char *write_word(FILE *out, const char *text)
{
    char charset[40], encoding[2];
    int start = 0;

    if (!after_prefix(text, "=?") ||
        sscanf(text, "=?%39[^?]?%1[bBqQ]?%n", charset, encoding, &start) != 2 || start == 0)
        return NULL;
    text += start;

    size_t length = strcspn(text, "?"), size;
    if (!after_prefix(text + length, "?="))
        return NULL;

    AUTO_FREE char *bytes = strchr("bB", encoding[0]) ? base64_decode(text, length, &size)
                                                      : unquote(text, length, &size);
    AUTO_FREE char *decoded = NULL;
    struct problem ignored;
    if (!bytes || decode_text(bytes, size, charset, &decoded, &ignored) < 0)
        return NULL;
    fputs(decoded, out);
    return text + length + strlen("?=");
}

char *encoded_words_decode(const char *text)
{
    AUTO_FREE char *decoded = NULL;
    size_t size;
    FILE *out = open_memstream(&decoded, &size);
    bool follows_word = false;

    if (!out)
        return NULL;
    while (*text) {
        /* Spaces between two words only part them. */
        const char *rest = write_word(out, text + (follows_word ? strspn(text, " \t") : 0));
        follows_word = rest != NULL;
        if (!rest)
            fputc(*text, out);
        text = rest ?: text + 1;
    }
    return fclose(out) == 0 ? TAKE_PTR(decoded) : NULL;
}

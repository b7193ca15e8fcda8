/* Converts a client's bytes to UTF-8, and back. */
#pragma once

#include "config/settings.h"

/* Whether each byte of `token` is taken for a character of its own. */
bool text_is_bytewise(const char *token, enum lcdproc_encoding encoding);

/* Makes a new string. Bytes that are not UTF-8, where that is forced, are left as they are. */
int text_read(char **text, const char *token, enum lcdproc_encoding encoding,
              struct problem *problem);

/* Turns `text`, in place, into one byte a character: the reverse of a bytewise text_read(). */
void text_to_bytes(char *text);

/* Returns the character at `*text` and moves past it. A stray byte is U+FFFD. */
uint32_t text_take(const char **text);

/* How much of `text` fits in `most` bytes without splitting a character. */
size_t text_fitting(const char *text, size_t most);

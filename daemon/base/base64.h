/* Base64, for credentials and for encoded words in headers. */
#pragma once

#include <stddef.h>

/* Decodes `length` characters of either alphabet, padded or not, into a new buffer with a NUL after
 * its `*size` bytes. NULL for other text, or without memory. `size` may be NULL. */
char *base64_decode(const char *text, size_t length, size_t *size);

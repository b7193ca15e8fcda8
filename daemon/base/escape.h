/* Terminal escape sequences, such as the colour codes in a command's output. */
#pragma once

#include <stddef.h>

/* The length of the ECMA-48 sequence that UTF-8 `text` starts with, or 0 if it starts with none.
 * It reads at most `size` bytes, and stops at a NUL. */
size_t escape_length(const char *text, size_t size);

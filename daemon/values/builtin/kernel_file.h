/* Reads the kernel's files in /proc and /sys. Each path is given as a printf format. */
#pragma once

#include <glob.h>

#include "base/macro.h"

/* A new string without its last newline; NULL when it cannot be read. */
char *kernel_read(const char *format, ...) PRINTF_LIKE(1);

/* Whether the file holds just `word`. */
bool kernel_file_equals(const char *word, const char *format, ...) PRINTF_LIKE(2);

/* The paths that match, with temp2 before temp10. For a variable with CLEANUP(globfree). */
glob_t kernel_list(const char *format, ...) PRINTF_LIKE(1);

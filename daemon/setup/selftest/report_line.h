#pragma once

#include <stdio.h>

#include "base/macro.h"

/* Prints a line of the report. An empty `key` continues the entry above. */
void report_line(FILE *out, const char *key, const char *format, ...) PRINTF_LIKE(3);

#pragma once

#include <stdio.h>

#include "base/macro.h"

/* Starts a line of the report, or with "" goes on with the one before. */
void report_line(FILE *out, const char *key, const char *format, ...) PRINTF_LIKE(3);

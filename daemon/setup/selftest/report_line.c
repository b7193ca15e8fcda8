#include "setup/selftest/report_line.h"

#include <stdarg.h>

void report_line(FILE *out, const char *key, const char *format, ...)
{
    va_list arguments;

    fprintf(out, "%-13s", key);
    va_start(arguments, format);
    vfprintf(out, format, arguments);
    va_end(arguments);
    fputc('\n', out);
}

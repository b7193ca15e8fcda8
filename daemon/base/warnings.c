#include "base/warnings.h"

#include <stdarg.h>
#include <stdio.h>

void warnings_add(struct warnings *warnings, const char *field, const char *format, ...)
{
    struct problem warning;
    va_list arguments;

    if (warnings->count == MOST_WARNINGS)
        return;
    va_start(arguments, format);
    vsnprintf(warning.detail, sizeof warning.detail, format, arguments);
    va_end(arguments);
    problem_set(&warning, 0, field, "%s", warning.detail);
    for (size_t i = 0; i < warnings->count; i++)
        if (streq(warnings->at[i].detail, warning.detail) &&
            streq(warnings->at[i].field, warning.field))
            return;

    struct problem *grown = reallocarray(warnings->at, warnings->count + 1, sizeof *grown);
    if (!grown)
        return;
    warnings->at = grown;
    warnings->at[warnings->count++] = warning;
}

void warnings_clear(struct warnings *warnings)
{
    free(warnings->at);
    *warnings = (struct warnings){0};
}

#include "base/problem.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <utf8proc.h>

void make_printable(char *text)
{
    size_t left = strlen(text);

    while (left > 0) {
        utf8proc_int32_t character;
        utf8proc_ssize_t length = utf8proc_iterate((uint8_t *)text, left, &character);
        bool valid = length > 0;

        if (!valid)
            length = 1;
        if (!valid || utf8proc_category(character) == UTF8PROC_CATEGORY_CC)
            memset(text, '?', length);
        text += length;
        left -= length;
    }
}

int problem_set(struct problem *problem, int error, const char *field, const char *format, ...)
{
    /* Built in a copy, because the arguments may point into the problem that is being replaced. */
    struct problem fresh;
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(fresh.detail, sizeof fresh.detail, format, arguments);
    va_end(arguments);
    snprintf(fresh.field, sizeof fresh.field, "%s", field ? field : "");
    make_printable(fresh.detail);
    make_printable(fresh.field);
    *problem = fresh;
    return -error;
}

int problem_no_memory(struct problem *problem)
{
    return problem_set(problem, ENOMEM, NULL, "out of memory");
}

void problem_nest(struct problem *problem, const char *format, ...)
{
    char path[sizeof problem->field];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(path, sizeof path, format, arguments);
    va_end(arguments);
    if (problem->field[0] && problem->field[0] != '[')
        strncat(path, ".", sizeof path - strlen(path) - 1);
    size_t length = strlen(path);
    snprintf(path + length, sizeof path - length, "%s", problem->field);
    make_printable(path);
    memcpy(problem->field, path, sizeof path);
}

enum { MOST_WARNINGS = 20 };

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

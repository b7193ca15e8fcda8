#include "values/builtin/kernel_file.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/file.h"

enum { LARGEST_FILE = 1024 * 1024 };

__attribute__((format(printf, 1, 0))) static char *read_path(const char *format, va_list arguments)
{
    char path[PATH_MAX], *text;
    size_t size;

    vsnprintf(path, sizeof path, format, arguments);
    if (file_read(path, LARGEST_FILE, &text, &size) < 0)
        return NULL;
    if (size > 0 && text[size - 1] == '\n')
        text[size - 1] = '\0';
    return text;
}

char *kernel_read(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    char *text = read_path(format, arguments);
    va_end(arguments);
    return text;
}

bool kernel_file_equals(const char *word, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    AUTO_FREE char *text = read_path(format, arguments);
    va_end(arguments);
    return text && streq(text, word);
}

static int compare_paths(const void *a, const void *b)
{
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

glob_t kernel_list(const char *format, ...)
{
    char pattern[PATH_MAX];
    glob_t found = {0};
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(pattern, sizeof pattern, format, arguments);
    va_end(arguments);
    if (glob(pattern, GLOB_NOSORT | GLOB_BRACE, NULL, &found) == 0)
        qsort(found.gl_pathv, found.gl_pathc, sizeof(char *), compare_paths);
    return found;
}

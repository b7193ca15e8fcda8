/* Doubts about something that was accepted all the same. */
#pragma once

#include "base/problem.h"

enum { MOST_WARNINGS = 20 };

/* Start it zeroed, with CLEANUP(warnings_clear). */
struct warnings {
    struct problem *at;
    size_t count;
};

/* As problem_set(). One that is there already, or past MOST_WARNINGS, is left out. */
void warnings_add(struct warnings *warnings, const char *field, const char *format, ...)
    PRINTF_LIKE(3);
void warnings_clear(struct warnings *warnings);

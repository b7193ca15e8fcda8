/* The table of built-in values: how each is read, and how often. {time}, {date} and {alerts} need
 * no sampling and have no row, but builtin_name() and builtin_exists() know them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "values/builtin/kernel_event.h"
#include "values/builtin/parse.h"

struct read_args {
    int variant;
    const char *argument;    /* what follows the colon, or "" */
    struct counters *before; /* NULL on a thread */
};

struct builtin {
    const char *name;
    struct reading (*read)(const struct read_args *args);
    int variant;             /* passed to `read`, where several rows share one function */
    enum kernel_event watch; /* the kernel event that reports a change, if there is one */
    usec_t period;           /* between samples; not used while the kernel event is available */
    /* Returns whether `argument`, which may be "", is valid. NULL if the value takes no
     * argument. */
    bool (*takes)(const char *argument);
    const char *syntax; /* the valid forms, for a warning */
    bool may_block;     /* `read` may block, and so runs on a thread */
    bool is_latched;    /* it keeps past events, so it is sampled while any page names it */
};

/* Finds the row for a placeholder such as "disk:/home", and its argument. NULL if there is none. */
const struct builtin *builtin_find(const char *placeholder, const char **argument);

#define ALERTS_NAME "alerts"

/* The name of each built-in value, without an argument. NULL past the last. */
const char *builtin_name(size_t index);

/* Whether a placeholder is a built-in value: true for "cpu" and "disk:/srv", false for "cpu:3". */
bool builtin_exists(const char *placeholder);

/* The valid forms of a value that takes only certain arguments; NULL for any other name. */
const char *builtin_syntax(const char *name);

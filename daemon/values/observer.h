/* How the built-in values tell of a new reading. */
#pragma once

#include <stdbool.h>

struct observer {
    /* `number` is for the history, and may be NAN. `changed`: the text or the bar is different. */
    void (*on_reading)(void *context, const char *name, double number, bool changed);
    /* Whether the glass or any page still has a use for the value. */
    bool (*is_wanted)(void *context, const char *name);
    void *context;
};

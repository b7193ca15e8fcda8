/* How the system's figures and the sources tell of a new reading. */
#pragma once

#include <stdbool.h>

struct observer {
    /* `number` is for the history, and may be NAN. `changed`: the text or the bar is different. */
    void (*on_reading)(void *context, const char *name, double number, bool changed);
    void *context;
};

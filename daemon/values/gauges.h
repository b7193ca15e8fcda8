/* The system's placeholders: where each is read from, and how often. */
#pragma once

#include "values/figures.h"
#include "values/watch.h"

struct gauge {
    const char *name;
    /* `argument` is what follows the colon, or "". */
    struct figure (*read)(const char *argument, struct counters *before);
    usec_t period;      /* with a watch, only where that cannot be had */
    enum watched watch; /* what says that it has changed */
    bool takes_argument;
    bool is_difference; /* unknown until its second sample */
    bool may_block;     /* and so is read on a thread, without counters */
};

/* The gauge of a placeholder such as "disk:/home", and its argument; or NULL. */
const struct gauge *gauge_find(const char *placeholder, const char **argument);

/* NULL past the last. */
const struct gauge *gauge_at(size_t index);

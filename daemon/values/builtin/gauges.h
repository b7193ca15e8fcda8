/* The system's placeholders: where each is read from, and how often. */
#pragma once

#include "values/builtin/figures.h"
#include "values/builtin/watch.h"

struct sample {
    int variant;
    const char *argument;    /* what follows the colon, or "" */
    struct counters *before; /* NULL on a thread */
};

struct gauge {
    const char *name;
    struct figure (*read)(const struct sample *sample);
    int variant;        /* for a `read` that several gauges share */
    enum watched watch; /* what says that it has changed */
    usec_t period;      /* with a watch, only where that cannot be had */
    /* Whether it takes the argument, which may be "". NULL if it takes none. */
    bool (*takes)(const char *argument);
    const char *usage; /* for a warning, where it takes only some */
    bool may_block;    /* and so is read on a thread */
    bool remembers;    /* and so must be followed while any page names it, showing or not */
};

/* The gauge of a placeholder such as "disk:/home", and its argument; or NULL. */
const struct gauge *gauge_find(const char *placeholder, const char **argument);

/* NULL past the last. */
const struct gauge *gauge_at(size_t index);

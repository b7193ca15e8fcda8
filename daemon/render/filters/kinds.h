/* Each filter: its name, its argument, and what it does. */
#pragma once

#include "render/filters/map.h"

struct filter;

struct filter_kind {
    const char *name;
    const char *example;
    /* `argument` is NULL without a colon. It may be cut up, and outlives the filter. Returns 0,
     * -ENOMEM, or -EINVAL with what the argument should be. NULL when the filter takes none. */
    int (*parse)(struct filter *filter, char *argument, struct problem *problem);
    void (*apply)(const struct filter *filter, struct flow *flow);
    bool needs_number;
};

struct filter {
    const struct filter_kind *kind;
    double number, second_number;
    const char *text;
    struct map map;
};

/* In any letter case; or NULL. */
const struct filter_kind *filter_kind_find(const char *name);

/* Returns -EINVAL with the nearest filter, or else all of them. */
int filter_kind_refuse(const char *name, struct problem *problem);

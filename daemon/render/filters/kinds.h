/* The table of filters: each one's name, its argument, and what it does. */
#pragma once

#include "render/filters/map.h"

struct filter;

struct filter_kind {
    const char *name;
    const char *example;
    /* NULL if the filter takes no argument. `argument` is NULL if there was no colon; it may be
     * modified, and outlives the filter. Returns 0, -ENOMEM, or -EINVAL with what the argument
     * should be. */
    int (*parse)(struct filter *filter, char *argument, struct problem *problem);
    void (*apply)(const struct filter *filter, struct filter_value *current);
    bool needs_number;
};

struct filter {
    const struct filter_kind *kind;
    double number, second_number;
    const char *text;
    struct map map;
};

/* Finds a filter by its name in any letter case; NULL if there is none. */
const struct filter_kind *filter_kind_find(const char *name);

/* Returns -EINVAL with a message that suggests the closest filter, or else lists them all. */
int filter_kind_refuse(const char *name, struct problem *problem);

/* The `map` filter, as in {ups|map:OB=Battery,<20=low,*=ok}. */
#pragma once

#include "base/problem.h"
#include "render/filters/filter_value.h"

struct map_entry;

struct map {
    struct map_entry *entries; /* to be freed, even after a failure */
    size_t count;
};

/* Modifies `argument`, into which the map then points. Returns 0, -EINVAL or -ENOMEM. */
int map_parse(struct map *map, char *argument, struct problem *problem);
void map_apply(const struct map *map, struct filter_value *current);

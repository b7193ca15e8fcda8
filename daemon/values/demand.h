/* Which values the existing rows name, and the history of those that a sparkline draws. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <sys/queue.h>

/* While "ups:charge" has an entry, so has its stem "ups", if need be without a mention. */
struct demand {
    const char *name;
    size_t mentions, sparklines;
    double *history; /* oldest first; NULL until there is a sparkline and a number */
    size_t history_count;
    struct demand *stem;               /* of a name with an argument */
    LIST_HEAD(, demand) with_argument; /* of a stem */
    LIST_ENTRY(demand) siblings;
    LIST_HEAD(, watch_link) watch_links; /* see watchers.h */
};

/* A tree for tsearch(); all zero when empty. */
struct demands {
    void *root;
};

struct demand *demands_find(const struct demands *demands, const char *name);

/* Counts one more mention of `name`. Returns NULL when out of memory. */
struct demand *demands_add(struct demands *demands, const char *name, bool is_sparkline);

/* Counts one fewer, and frees what is no longer needed. */
void demands_remove(struct demands *demands, const char *name, bool is_sparkline);
void demands_clear(struct demands *demands);

/* Adds to the history, if there is a sparkline and `number` is not NAN. Returns whether it did. */
bool demand_record(struct demand *demand, double number);

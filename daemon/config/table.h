/* Settings are described by tables, which drive reading, comparing and freeing them. */
#pragma once

#include <jansson.h>

#include "base/problem.h"

struct setting;

/* `target` is the member at the setting's offset. */
struct setting_type {
    int (*read)(const struct setting *key, json_t *value, void *target, struct problem *problem);
    size_t size;                                 /* for a plain member, which memcmp compares */
    bool (*equal)(const void *a, const void *b); /* for any other */
    void (*free)(void *target);
};

/* A table is an array of these that ends with an empty one. */
struct setting {
    const char *name;
    const struct setting_type *type; /* NULL for a group */
    size_t offset;
    const struct setting *children; /* of a group; their offsets count from the group's */
    const char *fallback;           /* the default, as JSON */
    double least, most;             /* for numbers */
    const char *const *words;       /* for keywords */
    int (*check)(const char *text, struct problem *problem); /* for strings */
    bool required;
    bool reloads; /* a change needs no restart */
};

#define DEFAULT(json) .fallback = #json
#define RANGE(from, to) .least = (from), .most = (to)

/* Fills the struct at `base` from `group`, which may be NULL for just the defaults. */
int table_read(const struct setting *table, json_t *group, void *base, struct problem *problem);

/* Frees what the struct at `base` points to, also after a read that failed. */
void table_free(const struct setting *table, void *base);

/* Calls `visit` with the dotted name of each key that differs and does not reload. */
void table_compare(const struct setting *table, const char *prefix, const void *a, const void *b,
                   void (*visit)(void *context, const char *key), void *context);

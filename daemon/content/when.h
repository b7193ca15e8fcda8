/* A page's `when` and `hold`, from and to JSON. */
#pragma once

#include <jansson.h>

#include "base/clock.h"
#include "render/condition.h"

enum { MOST_CONDITIONS = 16 };

/* All zero for a page that is always in. */
struct when {
    struct condition **conditions; /* that must all hold */
    size_t count;
    bool is_list; /* as it was written */
    usec_t hold;
};

/* Reads both fields of `page`. Clear `when` whatever this returns. */
int when_read(struct when *when, const json_t *page, struct problem *problem);
/* Adds to `page` those of the two that are set. Returns 0 or -ENOMEM. */
int when_write(const struct when *when, json_t *page);
void when_clear(struct when *when);

bool when_has_same_conditions(const struct when *a, const struct when *b);
/* As counted against the limit on content. */
size_t when_bytes(const struct when *when);

bool when_holds(const struct when *when, const struct value_lookup *lookup);

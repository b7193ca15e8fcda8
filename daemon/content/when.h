/* A page's `when` and `hold`: its list of conditions. schedule/visibility.h decides when to test
 * them. */
#pragma once

#include <jansson.h>

#include "base/clock.h"
#include "render/condition.h"

enum { MOST_CONDITIONS = 16 };

/* All zero for a page without conditions. */
struct when {
    struct condition **conditions; /* all must hold */
    size_t count;
    bool is_list; /* it was written as a list, and is written back as one */
    usec_t hold;
};

/* Reads the conditions from the `when` field. Clear `when` whatever this returns. */
int when_read(struct when *when, const json_t *field, struct problem *problem);
/* The `when` field; a JSON null if there are no conditions. NULL without memory. */
json_t *when_to_json(const struct when *when);
void when_clear(struct when *when);

bool when_has_same_conditions(const struct when *a, const struct when *b);
/* As counted against the limit on content. */
size_t when_bytes(const struct when *when);

bool when_holds(const struct when *when, const struct value_lookup *lookup);

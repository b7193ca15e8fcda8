/* Finds when something that depends on the time, such as {backup|since|duration}, next changes, so
 * that lcdd can sleep until then. It evaluates the thing at later times and bisects, so no filter
 * needs to know of the others. Pure. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Hashes of something as evaluated at one time. Bisection needs a digest that never returns to an
 * earlier one. `result` alone can: under "map:<60=a,<120=b,*=a" it is a, b, and a again. So filters
 * also hash the branches that they took into `trace`. */
struct digest {
    uint64_t result, trace;
    size_t work; /* the cost of the evaluation, in bytes read */
};

typedef struct digest digest_function(const void *subject, int64_t wall);

/* The work that one row or condition may spend on this: about a millisecond. */
enum { NEXT_CHANGE_BUDGET = 64 * 1024 };

/* Returns the first Unix time after `wall` at which `result` differs. It returns an earlier one if
 * that is over a year away, or if `*budget` runs out. */
int64_t next_change_find(digest_function *evaluate, const void *subject, int64_t wall,
                         size_t *budget);

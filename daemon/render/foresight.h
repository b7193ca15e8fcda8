/* When something that follows the clock, such as {backup|since|duration}, next looks different.
 * It is found by trying later moments, so no filter needs to know of the others. Pure. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* How something looks at one moment, as digests. Two moments with the same glimpse must have that
 * glimpse all the time between them. `path` sees to that where `shown` alone could come back. */
struct glimpse {
    uint64_t shown, path;
    size_t work; /* that it took, in bytes read */
};

typedef struct glimpse glimpse_at(const void *subject, int64_t wall);

/* The work that one row or condition may spend on this: about a millisecond. */
enum { FORESIGHT_ALLOWANCE = 64 * 1024 };

/* The first second after `wall` at which `shown` differs. It is an earlier one when that is over
 * a year away, or `*allowance` runs out. */
int64_t foresee_change(glimpse_at *look, const void *subject, int64_t wall, size_t *allowance);

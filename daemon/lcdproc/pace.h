/* Limits how often a connection is read. LCDd reads about 35 times a second, and some clients rely
 * on that as their only clock: they send again as soon as they have the reply. Pure. */
#pragma once

#include "base/clock.h"
#include "base/macro.h"

#define PACE_INTERVAL (USEC_PER_SEC / 35)

/* This many reads in a row are not delayed. A quiet connection earns them back at one each
 * interval. */
enum { PACE_BURST = 500 };

/* Start it zeroed. */
struct pace {
    usec_t earned_back; /* when all the reads so far would be over, had they kept to the pace */
};

/* Counts one read, and returns when the next may be: at `now` or before, if at once. */
static inline usec_t pace_count(struct pace *pace, usec_t now)
{
    pace->earned_back = MAX(pace->earned_back, now) + PACE_INTERVAL;
    return usec_sub(pace->earned_back, (PACE_BURST - 1) * PACE_INTERVAL);
}

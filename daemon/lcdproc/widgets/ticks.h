/* Motion as the LCDproc protocol counts it, in ticks of 125 ms. There is no ticking timer: each
 * call returns where something is now, and records when it next moves. */
#pragma once

#include <stdbool.h>

#include "base/clock.h"

#define TICK_USEC (125 * USEC_PER_MSEC)

struct ticks {
    uint64_t now;
    usec_t next_change; /* the earliest that any call has noted, or USEC_NEVER */
};

static inline struct ticks ticks_at(usec_t elapsed)
{
    return (struct ticks){elapsed / TICK_USEC, USEC_NEVER};
}

/* A positive `speed` is ticks a step, a negative one steps a tick, and 0 stands still. */

/* Counts from 0 to `last`, and starts again. */
unsigned ticks_loop(struct ticks *ticks, int speed, unsigned last);

/* Goes from 0 to `last` and back, and waits `rest` further steps at either end. */
unsigned ticks_bounce(struct ticks *ticks, int speed, unsigned last, unsigned rest);

/* True for the last `length` ticks of each `period`. */
bool ticks_pulse(struct ticks *ticks, unsigned length, unsigned period);

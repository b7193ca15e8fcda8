/* The clock for bus timing, in nanoseconds. It is either the host's, or a simulated one on which
 * waits take no real time. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef uint64_t nsec_t;

#define NSEC_PER_USEC ((nsec_t)1000)
#define NSEC_PER_MSEC ((nsec_t)1000000)
#define NSEC_PER_SEC ((nsec_t)1000000000)

/* Zeroed, it is CLOCK_MONOTONIC. */
struct timebase {
    bool simulated;
    nsec_t simulated_now;
    unsigned sleeps; /* how often a wait gave up the processor, or would have */
};

enum wait_policy {
    SPIN_FOR_INSTRUCTIONS, /* fewest wake-ups: sleep only through what outlasts any instruction */
    SLEEP_WHEN_CHEAPER,    /* least processor time */
};

nsec_t timebase_now(const struct timebase *time);

/* Returns at `moment` or later, never earlier. */
void timebase_wait(struct timebase *time, nsec_t moment, enum wait_policy wait_policy);

static inline void timebase_pause(struct timebase *time, nsec_t duration)
{
    timebase_wait(time, timebase_now(time) + duration, SLEEP_WHEN_CHEAPER);
}

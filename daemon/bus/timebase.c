#include "bus/timebase.h"

#include <time.h>

/* A sleep overruns by some tens of microseconds, so shorter waits are spun through. */
static const nsec_t longest_spin[] = {
    [SPIN_FOR_INSTRUCTIONS] = 200 * NSEC_PER_USEC,
    [SLEEP_WHEN_CHEAPER] = 70 * NSEC_PER_USEC,
};

nsec_t timebase_now(const struct timebase *time)
{
    struct timespec now;

    if (time->simulated)
        return time->simulated_now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (nsec_t)now.tv_sec * NSEC_PER_SEC + (nsec_t)now.tv_nsec;
}

void timebase_wait(struct timebase *time, nsec_t moment, enum wait_policy wait_policy)
{
    for (nsec_t now = timebase_now(time); now < moment; now = timebase_now(time)) {
        bool sleeps = moment - now > longest_spin[wait_policy];

        time->sleeps += sleeps;
        if (time->simulated) {
            time->simulated_now = moment;
        } else if (sleeps) {
            struct timespec until = {moment / NSEC_PER_SEC, moment % NSEC_PER_SEC};
            clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
        }
    }
}

/* For code that reads the clock and arms timers itself. The test that includes this replaces the
 * clock of its whole process, sd-event's too, with one that moves only when it is told to. It is a
 * header so that the other tests, which link the same library, keep the real clock. */
#pragma once

#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <systemd/sd-event.h>

#include "base/clock.h"
#include "base/macro.h"
#include "support/unit.h"

static _Atomic usec_t model_now = 100 * USEC_PER_SEC;
/* The wall clock is the real one less these seconds, so a wait for a thread ends that much sooner.
 */
static atomic_int model_wall_lag;

int clock_gettime(clockid_t clock, struct timespec *time) /* NOLINT(readability-inconsistent-*) */
{
    usec_t now = model_now;

    if (clock == CLOCK_REALTIME) {
        timespec_get(time, TIME_UTC);
        time->tv_sec -= model_wall_lag;
        return 0;
    }
    *time = (struct timespec){.tv_sec = (time_t)(now / USEC_PER_SEC),
                              .tv_nsec = (long)(now % USEC_PER_SEC * 1000)};
    return 0;
}

/* A job holds an eventfd from its start until the loop has taken its result. One that was
 * inherited is not closed on exec. */
static inline unsigned model_count_jobs(void)
{
    unsigned count = 0;

    for (int fd = STDERR_FILENO + 1; fd < 64; fd++) {
        char path[32], target[32] = "";

        snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
        count += fcntl(fd, F_GETFD) == FD_CLOEXEC &&
                 readlink(path, target, sizeof target - 1) > 0 && strstr(target, "[eventfd]");
    }
    return count;
}

/* Moves the clock in one step, and runs the loop until the timers and their jobs are done. */
static inline void model_pass(sd_event *loop, double seconds)
{
    enum { MOST_ROUNDS = 30000 };
    unsigned rounds = 0;

    model_now += (usec_t)(seconds * 1e6 + 0.5);
    while (sd_event_run(loop, 0) > 0 || (model_count_jobs() > 0 && usleep(1000) == 0))
        assert_true(++rounds < MOST_ROUNDS);
}

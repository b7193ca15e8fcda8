/* The scheduler's state for one page or message. Nothing else writes it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <sys/queue.h>

#include "base/clock.h"

/* Why a page has a turn outside the rotation's order. */
enum interruption {
    INTERRUPTION_NONE,
    INTERRUPTION_PUSHED,    /* it is new, and shows as long as its priority rotates */
    INTERRUPTION_ASKED,     /* someone asked for it, whatever its priority */
    INTERRUPTION_ANNOUNCED, /* a new alert: likewise, but a later request does not end it */
};

struct sched_entry {
    unsigned rank;     /* its priority plus 1; 0 while it does not rotate */
    uint64_t arrival;  /* orders what was sent and asked for; 0 for what was loaded */
    struct turn *turn; /* one that has begun and not ended, or NULL */
    usec_t shown_for;  /* in all of its turns together */

    enum interruption interruption;
    uint64_t asked; /* its place in the order of requests, until it has had that turn; else 0 */
    LIST_ENTRY(page) interrupter_link;

    bool is_new;    /* a message or announcement that has not been on the glass in this form */
    bool was_shown; /* a sticky message that has had a whole turn */
};

/* What the scheduler knows of one page or message. Nothing else writes it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <sys/queue.h>

#include "base/clock.h"

/* Why a page has a turn outside the rotation's order. */
enum visit {
    VISIT_NONE,
    VISIT_PUSHED,    /* it is new, and shows as long as its priority rotates */
    VISIT_ASKED,     /* someone asked for it, whatever its priority */
    VISIT_ANNOUNCED, /* likewise, but it waits for other visits and does not give way to them */
};

struct seat {
    unsigned rank;     /* its priority plus 1; 0 while it does not rotate */
    uint64_t arrival;  /* orders what was sent and asked for; 0 for what was loaded */
    struct turn *turn; /* one that has begun and not ended, or NULL */
    usec_t shown_for;  /* in all of its turns together */

    enum visit visit;
    uint64_t asked; /* when it was asked for, until it has had that turn; else 0 */
    LIST_ENTRY(page) visit_link;

    bool is_news;   /* a message or announcement that has not been on the glass in this form */
    bool was_shown; /* a sticky message that has had a whole turn */
};

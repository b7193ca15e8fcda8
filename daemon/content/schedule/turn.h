/* One turn of a page or message on the glass. Its clock runs only while it shows, so a turn that
 * is interrupted goes on with its screenful, its scroll position and the time that it had left. */
#pragma once

#include "content/page.h"
#include "render/render.h"

struct turn {
    struct page *page;
    struct playback playback;
    usec_t elapsed;
    usec_t clock_at; /* when `elapsed` was last brought up to date */
    usec_t length;   /* the `elapsed` at which it ends, as of its last frame; or USEC_NEVER */
};

/* NULL without memory. */
struct turn *turn_new(struct page *page);
void turn_free(struct turn *turn);

/* Adds the time that it has been showing. */
void turn_run_clock(struct turn *turn, usec_t now);

/* The moment at which it reaches `elapsed`, if nothing interrupts it. */
static inline usec_t turn_moment(const struct turn *turn, usec_t elapsed)
{
    return elapsed == USEC_NEVER ? elapsed : turn->clock_at + usec_sub(elapsed, turn->elapsed);
}

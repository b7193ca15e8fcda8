/* Layout + values + time into a frame. No I/O and no clock: time is a parameter. */
#pragma once

#include "panel/frame.h"
#include "render/layout.h"
#include "render/lookup.h"
#include "render/marquee.h"
#include "render/screenful.h"

/* How far one showing of a page has come: its screenful, and where each marquee is. It holds no
 * pointers, so a page can be replaced under it: only a row whose width changed starts again. */
struct playback {
    struct page_position first, next; /* of this screenful, and of the one to follow */
    usec_t screenful_began, screenful_ends;
    bool cut_short; /* the page shrank to end before the screenful that was showing */
    struct marquees marquees;
};

struct render_times {
    /* When the frame next changes with the same values, or USEC_NEVER. */
    usec_t next_change;
    /* When this showing is complete: every screenful has had its duration, and its marquees have
     * finished their pass. USEC_NEVER while screenfuls or a pass remain, so take it from the latest
     * call. A call at or past the moment that was last reported starts over, without a jump. */
    usec_t ends;
};

void playback_start(struct playback *playback, usec_t now);

/* Fills the cells of `frame`, whose size the caller has set. Returns 0 or -ENOMEM. */
int render_layout(const struct layout *layout, const struct value_lookup *lookup,
                  struct playback *playback, usec_t now, struct frame *frame,
                  struct render_times *times);

/* The frame `elapsed` after a showing began, had the values always been as they are now. Times are
 * counted from that beginning. To bound the cost, a page of over 32 screenfuls may stop short. */
int render_preview(const struct layout *layout, const struct value_lookup *lookup, usec_t elapsed,
                   struct frame *frame, struct render_times *times);

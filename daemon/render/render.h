/* Layout + values + time into a frame. No I/O and no clock: time is a parameter. */
#pragma once

#include "panel/frame.h"
#include "render/layout.h"
#include "render/lookup.h"
#include "render/marquee.h"
#include "render/screenful.h"

/* How far one showing of a page has come: its screenful, and where each marquee is. Its times
 * count from the showing's beginning, so it starts zeroed. End it with playback_release(). */
struct playback {
    struct page_position first; /* of this screenful */
    struct screenful screenful; /* kept from frame to frame, since expanding rows is the work */
    bool is_composed;
    bool values_are_fixed; /* so nothing need be looked up twice */
    usec_t screenful_began, screenful_ends;
    bool cut_short;   /* the page shrank to end before the screenful that was showing */
    bool plays_again; /* this showing leads into another */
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

void playback_release(struct playback *playback);

/* The rows, or a value or glyph that they use, have changed. The page may have been replaced. */
static inline void playback_invalidate(struct playback *playback)
{
    playback->is_composed = false;
}

/* For an interruption: it frees what would be much to keep, and is invalid. */
void playback_put_aside(struct playback *playback);

/* Whether render_layout() at `now` will look up values. */
bool playback_will_compose(const struct playback *playback, usec_t now);

/* Lets all of the page be seen once more, with no jump. */
void playback_prolong(struct playback *playback, usec_t now);

/* Fills the cells of `frame`, whose size and repertoire the caller has set. Returns 0 or -ENOMEM.
 */
int render_layout(const struct layout *layout, const struct value_lookup *lookup,
                  struct playback *playback, usec_t now, struct frame *frame,
                  struct render_times *times);

/* The steps of render_layout(), for a preview: */

bool playback_has_one_screenful(const struct playback *playback);
struct marquee_pace playback_pace(const struct playback *playback, const struct layout *layout,
                                  unsigned cols);
void playback_turn_screenful(struct playback *playback, usec_t now);
int render_screenful(const struct layout *layout, const struct value_lookup *lookup,
                     struct playback *playback, usec_t now, struct frame *frame,
                     struct render_times *times);

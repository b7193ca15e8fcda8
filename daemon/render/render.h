/* Turns a page's layout, its values and a time into a frame. Pure: the time is a parameter. */
#pragma once

#include "panel/frame.h"
#include "render/layout.h"
#include "render/marquee.h"
#include "render/screenful.h"
#include "render/value.h"

/* How far a page's turn has come: which screenful is showing, and where each marquee is. Its times
 * count from the start of the turn. Start it zeroed, and end it with playback_release(). */
struct playback {
    struct page_position first; /* where this screenful begins */
    struct screenful screenful; /* cached, since expanding the rows is most of the work */
    bool is_expanded;
    bool values_are_fixed; /* in a preview, so that nothing is looked up twice */
    usec_t screenful_began, screenful_ends;
    bool cut_short;   /* the page shrank to end before the screenful that was showing */
    bool plays_again; /* the page is to be shown once more before the turn ends */
    struct marquees marquees;
};

struct render_times {
    /* When the frame next changes with the same values, or USEC_NEVER. */
    usec_t next_change;
    /* When the turn ends: every screenful has had its duration, and its marquees have finished
     * their pass. It is USEC_NEVER until that is known, so use the latest call's. A call at or
     * after that time starts the page again, with no visible jump. */
    usec_t ends;
};

void playback_release(struct playback *playback);

/* Call this when the rows have changed, or a value or glyph that they use. The next frame expands
 * them again. */
static inline void playback_invalidate(struct playback *playback)
{
    playback->is_expanded = false;
}

/* Call this when the turn is interrupted. It invalidates the playback, and frees large buffers. */
void playback_suspend(struct playback *playback);

/* Whether render_layout() at `now` will look up values. */
bool playback_will_expand(const struct playback *playback, usec_t now);

/* Extends the turn so that all of the page is seen once more, with no visible jump. */
void playback_extend(struct playback *playback, usec_t now);

/* Fills the cells of `frame`, whose size and charset the caller has set. Returns 0 or -ENOMEM.
 */
int render_layout(const struct layout *layout, const struct value_lookup *lookup,
                  struct playback *playback, usec_t now, struct frame *frame,
                  struct render_times *times);

/* Renders the frame that a page would show `elapsed` into its turn, if the values never changed.
 * `times` count from the start of the turn. Returns -ENOMEM, or -E2BIG if seeking that far would
 * hold up the loop. */
int render_preview(const struct layout *layout, const struct value_lookup *lookup, usec_t elapsed,
                   struct frame *frame, struct render_times *times);

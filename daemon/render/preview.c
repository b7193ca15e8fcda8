#include "render/preview.h"

#include <errno.h>

#include "base/macro.h"

enum {
    /* Either takes a few hundredths of a second. The first is enough to go twice through the
     * largest page that a request can hold, unless values swell it. */
    MOST_TEXT_WORK = 512 * 1024,
    MOST_STEPS = 1024 * 1024,
    STEPS_AT_ONCE = 32,
};

struct preview {
    const struct layout *layout;
    struct playback playback;
    size_t text_work, steps;
};

static usec_t deadline_of(const struct preview *preview)
{
    return usec_add(preview->playback.screenful_began, preview->layout->duration);
}

static usec_t end_of_screenful(const struct preview *preview)
{
    if (playback_has_one_screenful(&preview->playback))
        return USEC_NEVER;
    return MAX(deadline_of(preview), marquees_settled(&preview->playback.marquees));
}

/* Moves the marquees on to `elapsed`, or to the screenful's end if that comes first. */
static int run_marquees(struct preview *preview, unsigned cols, usec_t elapsed)
{
    struct marquees *marquees = &preview->playback.marquees;
    const struct marquee_pace pace = playback_pace(&preview->playback, preview->layout, cols);

    for (usec_t now = preview->playback.screenful_began;
         now < MIN(elapsed, end_of_screenful(preview)) &&
         marquees_next_move(marquees, pace.step) != USEC_NEVER;) {
        preview->steps += STEPS_AT_ONCE;
        if (preview->steps > MOST_STEPS)
            return -E2BIG;
        now = MIN(elapsed, now + STEPS_AT_ONCE * pace.step);
        marquees_advance(marquees, &pace, now);
    }
    return 0;
}

/* Leaves the playback in the screenful that holds `elapsed`. */
static int seek(struct preview *preview, const struct value_lookup *lookup, usec_t elapsed,
                struct frame *frame, struct render_times *times)
{
    struct playback *playback = &preview->playback;

    while (preview->text_work <= MOST_TEXT_WORK) {
        int r = render_screenful(preview->layout, lookup, playback, playback->screenful_began,
                                 frame, times);
        if (r == 0)
            r = run_marquees(preview, frame->size.cols, elapsed);

        usec_t ends = end_of_screenful(preview);
        if (r < 0 || ends > elapsed)
            return r;
        preview->text_work += playback->screenful.work;
        /* Every showing takes as long as the first, so the whole ones can be skipped. */
        if (page_position_is_start(playback->screenful.next) && ends > 0)
            ends = elapsed - elapsed % ends;
        playback_turn_screenful(playback, ends);
    }
    return -E2BIG;
}

int render_preview(const struct layout *layout, const struct value_lookup *lookup, usec_t elapsed,
                   struct frame *frame, struct render_times *times)
{
    struct preview preview = {layout, .playback = {.values_are_fixed = true}};
    int r = seek(&preview, lookup, elapsed, frame, times);

    if (r == 0)
        r = render_screenful(layout, lookup, &preview.playback, elapsed, frame, times);
    playback_release(&preview.playback);
    return r;
}

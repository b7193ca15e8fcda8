/* The scrolling lines (marquees) of one screenful. A pass is one full trip of a line, from its
 * start back to its start.
 *
 * All lines step at the same moments, and when one rests at its start the others wait with it. The
 * whole display then moves as one, which an HD44780 does in one instruction. */
#pragma once

#include <stddef.h>

#include "base/clock.h"
#include "panel/frame.h"

struct marquee_line {
    size_t width; /* 0 for a line that does not move */
    bool bounces;
    bool has_changed; /* its text has changed: see similarity.h */
};

struct marquee {
    struct marquee_line line;
    size_t position, pass_length; /* in steps: how far this pass has come, and its length */
    unsigned rest;                /* steps to let go by before the next move */
    bool must_finish_pass;
    bool has_started_over; /* it restarted in this pass, and will not again until the pass ends */
};

struct marquees {
    struct marquee at[FRAME_MAX_ROWS];
    usec_t last_step;
    usec_t settled;                 /* one step after the last required pass ended */
    bool has_waited_for_late_start; /* a line restarted after the deadline, and got its pass */
};

struct marquee_pace {
    unsigned cols;
    usec_t step;
    usec_t deadline; /* the screenful must stay for any pass that begins before this */
};

/* Takes the steps that are due. */
void marquees_advance(struct marquees *marquees, const struct marquee_pace *pace, usec_t now);

/* Updates the lines. One whose text has changed restarts, but at most once in a pass. */
void marquees_set_lines(struct marquees *marquees, const struct marquee_line lines[FRAME_MAX_ROWS],
                        const struct marquee_pace *pace, usec_t now);

/* For another turn of the same screenful: each line must finish a pass again, from where it is. */
void marquees_renew(struct marquees *marquees);

usec_t marquees_next_move(const struct marquees *marquees, usec_t step);

/* The time from which the screenful may end; USEC_NEVER while a line must still finish its pass. */
usec_t marquees_settled(const struct marquees *marquees);

/* Which cell of its line a moving marquee shows in `col`. Past the line's width is the gap. */
size_t marquee_index(const struct marquee *marquee, unsigned col);

/* The moving lines of one screen.
 *
 * They all step at the same moments, and when one scrolling line rests at its start the others wait
 * with it. The whole display then moves as one, which the controller does in one instruction. */
#pragma once

#include <stddef.h>

#include "base/clock.h"
#include "panel/frame.h"

struct marquee_line {
    size_t width; /* 0 for a line that does not move */
    bool bounces;
    bool is_news; /* its text is not what it was: see likeness.h */
};

struct marquee {
    struct marquee_line line;
    size_t position, lap; /* in steps: how far this pass has come, and its length */
    unsigned rest;        /* steps to let go by before the next move */
    bool owes_pass;
    bool has_started_over; /* in this pass, which it now finishes whatever its text becomes */
};

struct marquees {
    struct marquee at[FRAME_MAX_ROWS];
    usec_t last_step;
    usec_t settled;                 /* a step after the last pass that was owed came to its end */
    bool has_waited_for_late_start; /* of a line, after the deadline */
};

struct marquee_pace {
    unsigned cols;
    usec_t step;
    usec_t deadline; /* a pass that begins before this is owed */
};

/* Takes the steps that are due. */
void marquees_advance(struct marquees *marquees, const struct marquee_pace *pace, usec_t now);

/* Takes the lines as they are now. One that is news starts over, but only once in a pass. */
void marquees_set_lines(struct marquees *marquees, const struct marquee_line lines[FRAME_MAX_ROWS],
                        const struct marquee_pace *pace, usec_t now);

/* For another showing of the same screen: each line owes a pass again, from where it is. */
void marquees_renew(struct marquees *marquees);

usec_t marquees_next_move(const struct marquees *marquees, usec_t step);

/* From when the screen may go; USEC_NEVER while a pass is owed. */
usec_t marquees_settled(const struct marquees *marquees);

/* Which cell of its line a moving marquee shows in `col`. Past the line's width is the gap. */
size_t marquee_index(const struct marquee *marquee, unsigned col);

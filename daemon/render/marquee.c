#include "render/marquee.h"

#include "base/macro.h"

#define REST_USEC (1200 * USEC_PER_MSEC)

enum {
    GAP_CELLS = 3,
    /* Bounds the work after a long gap between frames, when nobody can tell where a marquee should
     * be. */
    MOST_STEPS_AT_ONCE = 10000,
};

static bool is_moving(const struct marquee *marquee)
{
    return marquee->line.width > 0;
}

static bool is_scrolling(const struct marquee *marquee)
{
    return is_moving(marquee) && !marquee->line.bounces;
}

static unsigned rest_steps(const struct marquee_pace *pace)
{
    return MAX((REST_USEC - 1) / pace->step, 1);
}

/* A scrolling line widens its gap to match a slightly longer one, so that they begin together. */
static size_t pass_length_of(const struct marquees *marquees, const struct marquee *marquee,
                             unsigned cols)
{
    size_t own = marquee->line.width, width = own;

    if (marquee->line.bounces)
        return 2 * (own - cols);
    for (size_t i = 0; i < FRAME_MAX_ROWS; i++) {
        const struct marquee *other = &marquees->at[i];
        if (is_scrolling(other) && other->line.width <= own + cols / 2)
            width = MAX(width, other->line.width);
    }
    return width + GAP_CELLS;
}

/* Returns whether the line has come back to its start. */
static bool step_line(struct marquees *marquees, struct marquee *marquee,
                      const struct marquee_pace *pace)
{
    if (marquee->rest > 0) {
        marquee->rest--;
        return false;
    }
    if (marquee->position++ == 0) {
        marquee->pass_length = pass_length_of(marquees, marquee, pace->cols);
        marquee->must_finish_pass |= marquees->last_step < pace->deadline;
    }
    if (marquee->line.bounces && marquee->position == marquee->pass_length / 2)
        marquee->rest = rest_steps(pace);
    if (marquee->position < marquee->pass_length)
        return false;

    if (marquee->must_finish_pass)
        marquees->settled = usec_add(marquees->last_step, pace->step);
    marquee->must_finish_pass = false;
    marquee->has_started_over = false;
    marquee->position = 0;
    marquee->rest = rest_steps(pace);
    return true;
}

static void step_all(struct marquees *marquees, const struct marquee_pace *pace)
{
    bool all_rest = false;

    marquees->last_step += pace->step;
    for (struct marquee *each = marquees->at; each < marquees->at + FRAME_MAX_ROWS; each++) {
        if (is_moving(each) && step_line(marquees, each, pace))
            all_rest |= is_scrolling(each);
    }
    for (struct marquee *each = marquees->at; each < marquees->at + FRAME_MAX_ROWS; each++) {
        if (all_rest && is_scrolling(each))
            each->rest = rest_steps(pace);
    }
}

void marquees_advance(struct marquees *marquees, const struct marquee_pace *pace, usec_t now)
{
    usec_t due = usec_sub(now, marquees->last_step) / pace->step;

    if (marquees_next_move(marquees, pace->step) == USEC_NEVER) {
        marquees->last_step = now;
        return;
    }
    if (due > MOST_STEPS_AT_ONCE) {
        marquees->last_step += (due - MOST_STEPS_AT_ONCE) * pace->step;
        due = MOST_STEPS_AT_ONCE;
    }
    while (due-- > 0)
        step_all(marquees, pace);
}

static bool must_restart(const struct marquee *marquee, const struct marquee_line *line)
{
    return marquee->line.width == 0 || marquee->line.bounces != line->bounces ||
           (line->has_changed && !marquee->has_started_over);
}

/* Returns whether the line has started again. */
static bool set_line(struct marquees *marquees, struct marquee *marquee, struct marquee_line line,
                     const struct marquee_pace *pace)
{
    struct marquee_line old = marquee->line;
    bool restarts = must_restart(marquee, &line);

    marquee->line = line;
    if (line.width == 0) {
        *marquee = (struct marquee){0};
        return false;
    }
    marquee->has_started_over |= restarts && old.width > 0;
    if (restarts || old.width != line.width)
        marquee->pass_length = pass_length_of(marquees, marquee, pace->cols);
    if (restarts)
        marquee->rest = rest_steps(pace);
    marquee->position = restarts ? 0 : MIN(marquee->position, marquee->pass_length - 1);
    return restarts;
}

void marquees_set_lines(struct marquees *marquees, const struct marquee_line lines[FRAME_MAX_ROWS],
                        const struct marquee_pace *pace, usec_t now)
{
    /* After the deadline, only one restart extends the screenful. Otherwise a client that keeps
     * changing the text could hold the glass for ever. */
    bool may_extend = !marquees->has_waited_for_late_start;

    for (size_t i = 0; i < FRAME_MAX_ROWS; i++) {
        if (set_line(marquees, &marquees->at[i], lines[i], pace)) {
            marquees->at[i].must_finish_pass = may_extend;
            marquees->has_waited_for_late_start |= now >= pace->deadline;
        }
    }
}

void marquees_renew(struct marquees *marquees)
{
    marquees->has_waited_for_late_start = false;
    for (size_t i = 0; i < FRAME_MAX_ROWS; i++)
        marquees->at[i].must_finish_pass = is_moving(&marquees->at[i]);
}

usec_t marquees_next_move(const struct marquees *marquees, usec_t step)
{
    usec_t next = USEC_NEVER;

    for (size_t i = 0; i < FRAME_MAX_ROWS; i++) {
        if (is_moving(&marquees->at[i]))
            next = MIN(next, usec_add(marquees->last_step, (marquees->at[i].rest + 1) * step));
    }
    return next;
}

usec_t marquees_settled(const struct marquees *marquees)
{
    for (size_t i = 0; i < FRAME_MAX_ROWS; i++) {
        if (marquees->at[i].must_finish_pass)
            return USEC_NEVER;
    }
    return marquees->settled;
}

size_t marquee_index(const struct marquee *marquee, unsigned col)
{
    if (marquee->line.bounces)
        return MIN(marquee->position, marquee->pass_length - marquee->position) + col;
    return (marquee->position + col) % marquee->pass_length;
}

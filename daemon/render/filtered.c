#include "render/filtered.h"

#include <math.h>

#include "base/digest.h"
#include "render/foresight.h"
#include "render/graph.h"
#include "render/number.h"

struct subject {
    const struct token *token;
    struct value value;
    size_t width;
};

/* What the runs of the filters for one placeholder add up to. */
struct course {
    bool follows_clock;
    uint64_t path;
    size_t work;
};

static void run(const struct subject *subject, const struct value *value, int64_t wall,
                struct flow *flow, struct course *course)
{
    filters_apply(subject->token->filters, value, wall, flow);
    course->follows_clock |= flow->follows_clock;
    course->path = digest(course->path, &flow->path, sizeof flow->path);
    course->work += flow->work;
}

/* With a range, the share of it in percent. */
static double level_of(const struct flow *flow)
{
    if (!flow->has_range)
        return flow->number;
    return 100 * (flow->number - flow->empty) / (flow->full - flow->empty);
}

/* The samples that show pass through the filters one by one. */
static void append_spark(struct cells *cells, const struct subject *subject, int64_t wall,
                         struct flow *flow, struct course *course)
{
    const struct value *value = &subject->value;
    double levels[FRAME_MAX_COLS];
    struct value filtered = {
        .history = levels,
        .history_count = MIN(value->history_count, MIN(subject->width, ARRAY_SIZE(levels)))};

    for (size_t i = 0; i < filtered.history_count; i++) {
        const double *sample = &value->history[value->history_count - filtered.history_count + i];
        char text[NUMBER_TEXT_SIZE];
        bool is_count =
            value->is_collection && !value->text && *sample >= 0 && *sample <= UINT32_MAX;

        run(subject,
            &(struct value){isfinite(*sample) ? number_write(text, *sample) : NULL, .exact = sample,
                            .is_collection = is_count, .count = is_count ? (size_t)*sample : 0},
            wall, flow, course);
        levels[i] = level_of(flow);
        filtered.history_is_percent =
            flow->has_range || (value->history_is_percent && !flow->is_converted);
    }
    graph_append_spark(cells, &filtered, subject->width);
}

static struct course append_at(struct cells *cells, const struct subject *subject, int64_t wall)
{
    struct course course = {0};
    struct flow flow;

    if (subject->token->kind == TOKEN_SPARK) {
        append_spark(cells, subject, wall, &flow, &course);
        return course;
    }
    run(subject, &subject->value, wall, &flow, &course);
    if (subject->token->kind == TOKEN_VALUE) {
        cells_append_text(cells, flow.text, strlen(flow.text));
        return course;
    }
    double percent = flow.has_range || flow.is_converted ? level_of(&flow) : subject->value.percent;
    graph_append_bar(cells, &(struct value){flow.is_set ? flow.text : NULL, .percent = percent},
                     subject->width);
    return course;
}

static struct glimpse look(const void *subject, int64_t wall)
{
    CLEANUP(cells_release) struct cells cells = {0};
    struct course course = append_at(&cells, subject, wall);
    struct glimpse glimpse = {.path = course.path, .work = course.work + cells.count};

    for (size_t i = 0; i < cells.count; i++)
        glimpse.shown = digest(glimpse.shown, &cells.at[i].character, sizeof cells.at[i].character);
    return glimpse;
}

void filtered_append(struct cells *cells, const struct token *token, size_t width,
                     const struct value_lookup *lookup, size_t *allowance)
{
    const struct subject subject = {token, lookup->value(lookup->context, token->text), width};
    const struct value_clock *clock = &subject.value.clock;
    struct course course = append_at(cells, &subject, clock->wall);

    cells->bytes_read += course.work;
    if (course.follows_clock && allowance && clock->read_again_at)
        clock->read_again_at(clock->context,
                             foresee_change(look, &subject, clock->wall, allowance));
}

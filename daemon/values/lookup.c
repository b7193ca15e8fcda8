/* From a placeholder to its value, noting what a frame or a check has used. */
#include "base/timer.h"
#include "values/builtin/names.h"
#include "values/parts.h"

void values_begin_frame(struct values *values, usec_t now)
{
    values->in_frame = true;
    values->frame_is_outdated = false;
    values->frame_time = now;
    values->frame_due = USEC_NEVER;
    demands_clear(&values->shown);
    if (TAILQ_EMPTY(&values->watchers.queue))
        timer_arm(values->change_timer, USEC_NEVER);
}

usec_t values_end_frame(struct values *values)
{
    values->in_frame = false;
    return values->frame_due;
}

void values_begin_check(struct values *values)
{
    values->in_check = true;
    values->check_due = USEC_NEVER;
}

usec_t values_end_check(struct values *values)
{
    values->in_check = false;
    return values->check_due;
}

static void note_use(struct values *values, const char *name, usec_t due)
{
    if (!values->in_frame)
        return;
    demands_add(&values->shown, name, false);
    values->frame_due = MIN(values->frame_due, due);
}

static void note_use_of_clock(struct values *values, usec_t due)
{
    note_use(values, CLOCKS_NAME, due);
    if (values->in_check)
        values->check_due = MIN(values->check_due, due);
}

bool values_find_own(struct values *values, const char *name, struct value *value)
{
    const char *path;
    const struct source *source = sources_find(&values->sources, name, &path);

    if (source)
        *value = output_value(source_output(source), path, values->text);
    else
        *value = (struct value){
            .text = reading_scalar_text(json_object_get(values->variables, name), values->text)};
    value->percent = reading_number(value->text);
    return source || value->text;
}

static struct value read_built_in(struct values *values, const char *name)
{
    const char *format = clocks_format_of(name);
    usec_t due = USEC_NEVER;

    if (format) {
        due = clocks_read(&values->clocks, format, values->text, sizeof values->text);
        note_use_of_clock(values, due);
        return (struct value){.text = values->text, .percent = NAN};
    }
    if (streq(name, ALERTS_NAME)) {
        snprintf(values->text, sizeof values->text, "%zu", values->alert_count);
        return (struct value){.text = values->text, .percent = (double)values->alert_count};
    }
    usec_t now = values->in_frame ? values->frame_time : clock_now();
    const struct figure *figure = system_get(values->system, name, now, &due);

    note_use(values, name, due);
    return figure ? figure_value(figure) : (struct value){.percent = NAN};
}

static void read_again_at(void *context, int64_t wall)
{
    struct values *values = context;

    note_use_of_clock(values, clocks_moment_of(&values->clocks, wall));
}

static struct value_clock clock_of(struct values *values)
{
    return (struct value_clock){(int64_t)(clock_wall() / USEC_PER_SEC), values,
                                values->in_frame || values->in_check ? read_again_at : NULL};
}

struct value values_get_for_file(struct values *values, const char *name)
{
    struct value value;

    if (!values_find_own(values, name, &value))
        value = read_built_in(values, name);
    note_use(values, name, USEC_NEVER);
    value.clock = clock_of(values);
    if (!isnan(value.percent))
        value.percent = MAX(0, MIN(value.percent, 100));

    const struct demand *demand = demands_find(&values->demands, name);
    if (demand) {
        value.history = demand->history;
        value.history_count = demand->history_count;
        value.history_is_percent = value.text && strchr(value.text, '%');
    }
    return value;
}

struct value values_get(struct values *values, const char *name)
{
    const char *path;
    const struct source *source = sources_find(&values->sources, name, &path);

    if (!source || !path || source_settings(source)->shares_fields)
        return values_get_for_file(values, name);
    note_use(values, name, USEC_NEVER); /* a reload may share it */
    return (struct value){.percent = NAN, .clock = clock_of(values)};
}

bool values_is_awaited(struct values *values, const char *name)
{
    const struct source *source = values_find_source(values, name);
    usec_t due;

    if (source)
        return source_is_awaited(source);
    return !json_object_get(values->variables, name) &&
           system_get(values->system, name, clock_now(), &due) &&
           system_is_awaited(values->system, name);
}

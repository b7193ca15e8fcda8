/* A new reading goes into its history, and is told to the glass and the watchers that use it. */
#include "base/timer.h"
#include "values/parts.h"
#include "values/placeholder.h"

int values_on_change_timer(sd_event_source *timer UNUSED, uint64_t moment UNUSED, void *context)
{
    struct values *values = context;

    if (!watchers_tell(&values->watchers))
        timer_arm(values->change_timer, 0);
    if (values->frame_is_outdated)
        values->on_change(values->context);
    return 0;
}

static void outdate_frame(struct values *values)
{
    values->frame_is_outdated = true;
    timer_arm(values->change_timer, 0);
}

bool values_frame_is_outdated(const struct values *values)
{
    return values->frame_is_outdated;
}

void values_rouse(struct values *values, struct watcher *watcher)
{
    watchers_enqueue(&values->watchers, watcher);
    timer_arm(values->change_timer, 0);
}

void values_tell_watchers(struct values *values)
{
    if (!TAILQ_EMPTY(&values->watchers.queue) && watchers_tell(&values->watchers) &&
        !values->frame_is_outdated)
        timer_arm(values->change_timer, USEC_NEVER);
}

void values_note_change(struct values *values, const char *name)
{
    if (!values->in_frame && demands_find(&values->shown, name))
        outdate_frame(values);
    if (watchers_note_change(&values->watchers, name))
        timer_arm(values->change_timer, 0);
}

void values_on_reading(void *context, const char *name, double number, bool changed)
{
    struct values *values = context;

    if (demand_record(demands_find(&values->demands, name), number) || changed)
        values_note_change(values, name);
}

void values_on_output(void *context, const char *name, const struct output *fresh, bool changed)
{
    struct values *values = context;
    struct demand *whole = demands_find(&values->demands, name), *field;
    char buffer[READING_TEXT_SIZE];

    if (whole) {
        LIST_FOREACH (field, &whole->with_argument, siblings) {
            const char *path = placeholder_argument(field->name, name);
            if (field->sparklines && values_find_source(values, field->name))
                changed |= demand_record(field, history_number(output_value(fresh, path, buffer)));
        }
    }
    values_on_reading(values, name, history_number(output_value(fresh, NULL, buffer)), changed);
}

bool values_is_wanted(void *context, const char *name)
{
    const struct values *values = context;

    return demands_find(&values->shown, name) || demands_find(&values->demands, name) ||
           demands_find(&values->watchers.names, name);
}

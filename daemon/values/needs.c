/* What is read follows from what the rows and the watchers name. */
#include <errno.h>

#include "render/template.h"
#include "values/parts.h"

/* "temp:nvme" may be no field of the source "temp", and then none of that stem is. */
static bool is_source_named(const struct values *values, const struct source *source)
{
    const struct demand *whole = demands_find(&values->demands, source_settings(source)->name);

    return whole && (whole->mentions > 0 ||
                     values_find_source(values, LIST_FIRST(&whole->with_argument)->name));
}

/* Any other figure is read when a frame asks for it. */
static bool needs_steady_samples(const struct values *values, const char *name)
{
    const struct demand *demand = demands_find(&values->demands, name);
    const struct demand *watched = demands_find(&values->watchers.names, name);

    return (watched && !LIST_EMPTY(&watched->watch_links)) ||
           (demand && (demand->sparklines || system_remembers(name)));
}

void values_start_or_stop_reading(struct values *values, const char *name)
{
    struct source *source = values_find_source(values, name);
    bool is_hidden = source || json_object_get(values->variables, name);

    if (source)
        source_set_needed(source, is_source_named(values, source));
    system_follow(values->system, name, !is_hidden && needs_steady_samples(values, name));
}

static void retain_name(void *context, const char *name, bool wants_history)
{
    struct values *values = context;
    struct demand *demand = demands_add(&values->demands, name, wants_history);
    struct value value;

    if (!demand)
        return;
    bool is_first_sparkline = wants_history && demand->sparklines == 1;
    if (is_first_sparkline && values_find_own(values, name, &value))
        demand_record(demand, history_number(value));
    if (is_first_sparkline || demand->mentions == 1)
        values_start_or_stop_reading(values, name);
}

static void release_name(void *context, const char *name, bool wants_history)
{
    struct values *values = context;

    demands_remove(&values->demands, name, wants_history);
    const struct demand *demand = demands_find(&values->demands, name);
    if (!demand || !demand->mentions || (wants_history && !demand->sparklines))
        values_start_or_stop_reading(values, name);
}

void values_retain_row(struct values *values, const struct template *row)
{
    template_each_value(row, retain_name, values);
}

void values_release_row(struct values *values, const struct template *row)
{
    template_each_value(row, release_name, values);
}

int values_watch(struct values *values, struct watcher *watcher, const char *name)
{
    if (watchers_add(&values->watchers, watcher, name, true) < 0)
        return -ENOMEM;
    retain_name(values, name, false);
    values_start_or_stop_reading(values, name);
    return clocks_format_of(name) ? values_watch_clock(values, watcher) : 0;
}

int values_watch_clock(struct values *values, struct watcher *watcher)
{
    return watchers_add(&values->watchers, watcher, CLOCKS_NAME, false);
}

static void release_watched_name(void *values, const char *name)
{
    demands_remove(&((struct values *)values)->demands, name, false);
    values_start_or_stop_reading(values, name);
}

void values_unwatch(struct values *values, struct watcher *watcher)
{
    watchers_remove(&values->watchers, watcher, release_watched_name, values);
}

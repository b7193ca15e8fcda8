#include "values/values.h"

#include <errno.h>

#include "base/quota.h"
#include "base/timer.h"
#include "render/template.h"
#include "values/clocks.h"
#include "values/demand.h"
#include "values/placeholder.h"
#include "values/sources.h"
#include "values/system.h"
#include "values/variable.h"

struct values {
    sd_event *loop;
    void (*on_change)(void *context);
    void *context;
    sd_event_source *change_timer; /* gathers changes into one call */

    json_t *variables;
    struct sources sources;
    struct system *system;
    struct clocks clocks;
    struct demands demands;
    struct watchers watchers;
    bool in_check;
    usec_t check_due;

    bool in_frame, frame_is_outdated;
    usec_t frame_time, frame_due;
    struct demands shown;         /* the names that the last frame used */
    char text[READING_TEXT_SIZE]; /* for a value that is made when asked for */
};

static int on_change_timer(sd_event_source *timer UNUSED, uint64_t moment UNUSED, void *context)
{
    struct values *values = context;

    watchers_tell(&values->watchers);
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

static void note_change(struct values *values, const char *name)
{
    if (!values->in_frame && demands_find(&values->shown, name))
        outdate_frame(values);
    if (watchers_note_change(&values->watchers, name))
        timer_arm(values->change_timer, 0);
}

static void on_reading(void *context, const char *name, double number, bool changed)
{
    struct values *values = context;

    if (demand_record(demands_find(&values->demands, name), number) || changed)
        note_change(values, name);
}

static bool is_wanted(void *context, const char *name)
{
    const struct values *values = context;

    return demands_find(&values->shown, name) || demands_find(&values->demands, name) ||
           demands_find(&values->watchers.names, name);
}

static struct source *find_source(const struct values *values, const char *name)
{
    const char *path;

    return sources_find(&values->sources, name, &path);
}

static void on_output(void *context, const char *name, const struct output *fresh, bool changed)
{
    struct values *values = context;
    struct demand *whole = demands_find(&values->demands, name), *field;
    char buffer[READING_TEXT_SIZE];

    if (whole) {
        LIST_FOREACH (field, &whole->with_argument, siblings) {
            const char *path = placeholder_argument(field->name, name);
            if (field->sparklines && find_source(values, field->name))
                changed |=
                    demand_record(field, reading_number(output_value(fresh, path, buffer).text));
        }
    }
    on_reading(values, name, reading_number(output_value(fresh, NULL, buffer).text), changed);
}

/* A source comes first, then a variable. Returns false when there is neither. */
static bool find_own_value(struct values *values, const char *name, struct value *value)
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

static bool is_source_named(const struct values *values, const struct source *source)
{
    const struct demand *whole = demands_find(&values->demands, source_settings(source)->name),
                        *field;

    if (!whole || whole->mentions > 0)
        return whole != NULL;
    field = LIST_FIRST(&whole->with_argument);
    return find_source(values, field->name) != NULL;
}

static void start_or_stop_reading(struct values *values, const char *name)
{
    const struct demand *demand = demands_find(&values->demands, name);
    struct source *source = find_source(values, name);
    bool is_hidden = source || json_object_get(values->variables, name);

    if (source)
        source_set_needed(source, is_source_named(values, source));
    const struct demand *watched = demands_find(&values->watchers.names, name);
    bool is_followed = (watched && !LIST_EMPTY(&watched->watch_links)) ||
                       (demand && (demand->sparklines || system_remembers(name)));
    system_follow(values->system, name, is_followed && !is_hidden);
}

static void retain_name(void *context, const char *name, bool wants_history)
{
    struct values *values = context;
    struct demand *demand = demands_add(&values->demands, name, wants_history);
    struct value value;

    if (!demand)
        return;
    bool is_first_sparkline = wants_history && demand->sparklines == 1;
    if (is_first_sparkline && find_own_value(values, name, &value))
        demand_record(demand, reading_number(value.text));
    if (is_first_sparkline || demand->mentions == 1)
        start_or_stop_reading(values, name);
}

static void release_name(void *context, const char *name, bool wants_history)
{
    struct values *values = context;

    demands_remove(&values->demands, name, wants_history);
    const struct demand *demand = demands_find(&values->demands, name);
    if (!demand || !demand->mentions || (wants_history && !demand->sparklines))
        start_or_stop_reading(values, name);
}

static void each_value_in(const char *text, void (*visit)(void *, const char *, bool),
                          struct values *values)
{
    CLEANUP(template_freep) struct template *template = NULL;
    struct problem ignored;

    template_parse(&template, text, &ignored);
    template_each_value(template, visit, values);
}

void values_retain_row(struct values *values, const char *text)
{
    each_value_in(text, retain_name, values);
}

void values_release_row(struct values *values, const char *text)
{
    each_value_in(text, release_name, values);
}

int values_watch(struct values *values, struct watcher *watcher, const char *name)
{
    if (watchers_add(&values->watchers, watcher, name, true) < 0)
        return -ENOMEM;
    retain_name(values, name, false);
    start_or_stop_reading(values, name);
    return clocks_format_of(name) ? values_watch_clock(values, watcher) : 0;
}

int values_watch_clock(struct values *values, struct watcher *watcher)
{
    return watchers_add(&values->watchers, watcher, CLOCKS_NAME, false);
}

static void release_watched_name(void *values, const char *name)
{
    demands_remove(&((struct values *)values)->demands, name, false);
    start_or_stop_reading(values, name);
}

void values_unwatch(struct values *values, struct watcher *watcher)
{
    watchers_remove(&values->watchers, watcher, release_watched_name, values);
}

void values_tell_watchers(struct values *values)
{
    watchers_tell(&values->watchers);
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

/* The source of that name has come, gone or changed. The history of its fields goes, or that of a
 * hidden one would be left with nothing to guard it. */
static void reassign_name(struct values *values, const char *name)
{
    const struct demand *whole = demands_find(&values->demands, name);
    struct demand *field;

    note_change(values, name);
    start_or_stop_reading(values, name);
    if (!whole)
        return;
    LIST_FOREACH (field, &whole->with_argument, siblings) {
        field->history_count = 0;
        start_or_stop_reading(values, field->name);
    }
}

static void reassign_those_missing(struct values *values, const struct sources *these,
                                   const struct sources *from)
{
    for (size_t i = 0; i < these->count; i++)
        if (!sources_contain(from, these->at[i]))
            reassign_name(values, source_settings(these->at[i])->name);
}

int values_set_sources(struct values *values, const struct source_settings *sources, size_t count)
{
    struct sources old = values->sources, fresh;
    int r = sources_renew(&fresh, &old, values->loop, sources, count,
                          (struct source_observer){on_output, values});

    if (r < 0)
        return r;
    values->sources = fresh;
    reassign_those_missing(values, &old, &fresh);
    reassign_those_missing(values, &fresh, &old);
    sources_clear(&old, &fresh);
    return 0;
}

const struct source_settings *values_source_at(const struct values *values, size_t index)
{
    return index < values->sources.count ? source_settings(values->sources.at[index]) : NULL;
}

int values_set_locale(struct values *values, const char *name, struct problem *problem)
{
    note_change(values, CLOCKS_NAME);
    return clocks_set_locale(&values->clocks, name, problem);
}

int values_feed(struct values *values, const char *name, const void *payload, size_t size,
                struct problem *problem)
{
    struct source *source = find_source(values, name);

    if (!source)
        return problem_set(problem, ENOENT, NULL, "there is no source \"%.64s\"", name);
    return source_feed(source, payload, size, problem);
}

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

static struct value read_built_in(struct values *values, const char *name)
{
    const char *format = clocks_format_of(name);
    usec_t due = USEC_NEVER;

    if (format) {
        due = clocks_read(&values->clocks, format, values->text, sizeof values->text);
        note_use_of_clock(values, due);
        return (struct value){.text = values->text, .percent = NAN};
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

    if (!find_own_value(values, name, &value))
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

int values_check_variable(const struct values *values, const char *name, const json_t *value,
                          struct problem *problem)
{
    if (value && !strchr(name, ':') && find_source(values, name))
        return problem_set(problem, EPERM, name, "\"%s\" is a source in the configuration file",
                           name);
    return variable_check(name, value, problem);
}

int values_set_variable(struct values *values, const char *name, json_t *value)
{
    const json_t *old = json_object_get(values->variables, name);
    bool changed = !json_equal(old, value);
    char own_name[QUOTA_NAME_LENGTH + 1], buffer[FIGURE_TEXT_SIZE];

    /* `name` may be the very key that is removed. */
    snprintf(own_name, sizeof own_name, "%s", name);
    if (!value)
        json_object_del(values->variables, own_name);
    else if (json_object_set(values->variables, own_name, value) < 0)
        return -ENOMEM;
    start_or_stop_reading(values, own_name);
    on_reading(values, own_name, reading_number(reading_scalar_text(value, buffer)), changed);
    return 0;
}

json_t *values_variables(const struct values *values)
{
    return values->variables;
}

DEFINE_CLEANUP(struct values *, values_free)

int values_new(struct values **values, sd_event *loop, void (*on_change)(void *context),
               void *context)
{
    CLEANUP(values_freep) struct values *fresh = malloc(sizeof *fresh);

    if (!fresh)
        return -ENOMEM;
    *fresh = (struct values){
        .loop = loop,
        .on_change = on_change,
        .context = context,
        .variables = json_object(),
    };
    const struct observer observer = {on_reading, is_wanted, fresh};
    watchers_init(&fresh->watchers);
    clocks_init(&fresh->clocks, loop, observer);
    int r = fresh->variables ? 0 : -ENOMEM;
    if (r >= 0)
        r = timer_new(loop, &fresh->change_timer, on_change_timer, fresh);
    if (r >= 0)
        r = system_new(&fresh->system, loop, observer);
    if (r < 0)
        return r;
    *values = TAKE_PTR(fresh);
    return 0;
}

void values_free(struct values *values)
{
    if (!values)
        return;
    sources_clear(&values->sources, NULL);
    system_free(values->system);
    clocks_clear(&values->clocks);
    demands_clear(&values->demands);
    demands_clear(&values->shown);
    sd_event_source_disable_unref(values->change_timer);
    json_decref(values->variables);
    free(values);
}

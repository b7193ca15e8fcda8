#include "values/values.h"

#include <errno.h>

#include "base/quota.h"
#include "base/timer.h"
#include "base/words.h"
#include "render/template.h"
#include "values/demand.h"
#include "values/gauges.h"
#include "values/source.h"
#include "values/system.h"
#include "values/time_format.h"

struct values {
    sd_event *loop;
    void (*on_change)(void *context);
    void *context;
    sd_event_source *change_timer; /* gathers changes into one call */

    json_t *variables;
    struct source **sources;
    size_t source_count;
    struct system *system;
    struct watch clock_watch;
    struct demands demands;

    bool in_frame, frame_is_outdated;
    usec_t frame_time, frame_due;
    struct demands shown; /* the names that the last frame used */
    bool shows_clock;
    char text[READING_TEXT_SIZE]; /* for a value that is made when asked for */
};

static int on_change_timer(sd_event_source *timer UNUSED, uint64_t moment UNUSED, void *context)
{
    struct values *values = context;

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
}

static void on_reading(void *context, const char *name, double number, bool changed)
{
    struct values *values = context;

    if (demand_record(demands_find(&values->demands, name), number) || changed)
        note_change(values, name);
}

static void on_clock_set(void *context, enum watched what UNUSED)
{
    struct values *values = context;

    if (values->shows_clock)
        outdate_frame(values);
}

static struct source *find_source(const struct values *values, const char *name)
{
    for (size_t i = 0; i < values->source_count; i++)
        if (streq(source_name(values->sources[i]), name))
            return values->sources[i];
    return NULL;
}

/* A source comes first, then a variable. Returns false when there is neither. */
static bool find_own_text(struct values *values, const char *name, const char **text)
{
    const struct source *source = find_source(values, name);

    *text = source ? source_text(source)
                   : reading_scalar_text(json_object_get(values->variables, name), values->text);
    return source || *text;
}

/* Starts or stops whatever reads `name`, as the rows now need it. */
static void meet_demand(struct values *values, const char *name)
{
    const struct demand *demand = demands_find(&values->demands, name);
    struct source *source = find_source(values, name);
    bool hidden = source || json_object_get(values->variables, name);

    if (source)
        source_set_needed(source, demand != NULL);
    system_follow(values->system, name, demand && demand->sparklines && !hidden);
}

static void retain_name(void *context, const char *name, bool wants_history)
{
    struct values *values = context;
    struct demand *demand = demands_add(&values->demands, name, wants_history);
    const char *text;

    if (!demand)
        return;
    bool is_first_sparkline = wants_history && demand->sparklines == 1;
    if (is_first_sparkline && find_own_text(values, name, &text))
        demand_record(demand, reading_number(text));
    if (is_first_sparkline || demand->mentions == 1)
        meet_demand(values, name);
}

static void release_name(void *context, const char *name, bool wants_history)
{
    struct values *values = context;

    demands_remove(&values->demands, name, wants_history);
    const struct demand *demand = demands_find(&values->demands, name);
    if (!demand || (wants_history && !demand->sparklines))
        meet_demand(values, name);
}

void values_retain_row(struct values *values, const char *text)
{
    template_each_value(text, retain_name, values);
}

void values_release_row(struct values *values, const char *text)
{
    template_each_value(text, release_name, values);
}

static bool contains(struct source *const *sources, size_t count, const struct source *source)
{
    for (size_t i = 0; i < count; i++)
        if (sources[i] == source)
            return true;
    return false;
}

/* Frees the list, and those of its sources that `values` does not hold. */
static void drop_sources(struct values *values, struct source **sources, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (contains(values->sources, values->source_count, sources[i]))
            continue;
        meet_demand(values, source_name(sources[i]));
        note_change(values, source_name(sources[i]));
        source_free(sources[i]);
    }
    free(sources);
}

int values_set_sources(struct values *values, const struct source_settings *sources, size_t count)
{
    struct source **fresh = calloc(MAX(count, 1), sizeof(struct source *));
    struct source **old = values->sources;
    size_t old_count = values->source_count;

    if (!fresh)
        return -ENOMEM;
    for (size_t i = 0; i < count; i++) {
        fresh[i] = find_source(values, sources[i].name);
        if (fresh[i] && source_has_settings(fresh[i], &sources[i]))
            continue;
        int r =
            source_new(&fresh[i], values->loop, &sources[i], (struct observer){on_reading, values});
        if (r < 0) {
            drop_sources(values, fresh, i);
            return r;
        }
    }
    values->sources = fresh;
    values->source_count = count;
    drop_sources(values, old, old_count);
    for (size_t i = 0; i < count; i++)
        meet_demand(values, sources[i].name);
    return 0;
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
    values->shows_clock = false;
    demands_clear(&values->shown);
    timer_arm(values->change_timer, USEC_NEVER);
}

usec_t values_end_frame(struct values *values)
{
    values->in_frame = false;
    return values->frame_due;
}

/* The format when `name` is a clock, else NULL. */
static const char *clock_format(const char *name)
{
    const char *time = placeholder_argument(name, "time");
    const char *date = placeholder_argument(name, "date");

    if (time)
        return time[0] ? time : "%H:%M";
    return !date || date[0] ? date : "%-d %b";
}

static const char *read_clock(struct values *values, const char *format, usec_t *due)
{
    /* The wall clock is read first, so that the tick can only be late, by microseconds. */
    usec_t holds = time_format(values->text, sizeof values->text, format, clock_wall());

    *due = usec_add(clock_now(), holds);
    make_printable(values->text); /* it may have been cut within a character */
    if (values->in_frame) {
        values->shows_clock = true;
        watch_start(&values->clock_watch, values->loop);
    }
    return values->text;
}

static struct value look_up(struct values *values, const char *name, usec_t *due)
{
    struct value value = {.percent = NAN};
    const char *format = clock_format(name);

    if (find_own_text(values, name, &value.text)) {
        value.percent = reading_number(value.text);
    } else if (format) {
        value.text = read_clock(values, format, due);
    } else {
        usec_t now = values->in_frame ? values->frame_time : clock_now();
        const struct figure *figure = system_get(values->system, name, now, due);
        if (figure && figure->text[0])
            value = (struct value){.text = figure->text, .percent = figure->percent};
    }
    return value;
}

struct value values_get(struct values *values, const char *name)
{
    usec_t due = USEC_NEVER;
    struct value value = look_up(values, name, &due);
    const struct demand *demand = demands_find(&values->demands, name);

    if (!isnan(value.percent))
        value.percent = MAX(0, MIN(value.percent, 100));
    if (demand) {
        value.history = demand->history;
        value.history_count = demand->history_count;
        value.history_is_percent = value.text && strchr(value.text, '%');
    }
    if (values->in_frame) {
        demands_add(&values->shown, name, false);
        values->frame_due = MIN(values->frame_due, due);
    }
    return value;
}

int values_check_variable(const struct values *values, const char *name, const json_t *value,
                          struct problem *problem)
{
    char buffer[FIGURE_TEXT_SIZE];
    const char *text = reading_scalar_text(value, buffer);

    if (name_check(name, "name", problem) < 0)
        return -EINVAL;
    if (find_source(values, name))
        return problem_set(problem, EPERM, name, "\"%s\" is a source in the configuration file",
                           name);
    if (!text)
        return problem_set(problem, EINVAL, name, "a variable is a string, a number or a boolean");
    if (count_characters(text, strlen(text)) > QUOTA_ROW_CHARACTERS)
        return problem_set(problem, E2BIG, name, "a variable is limited to %d characters",
                           QUOTA_ROW_CHARACTERS);
    return 0;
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
    meet_demand(values, own_name);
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
        .clock_watch = {.what = WATCH_CLOCK, .on_change = on_clock_set, .context = fresh},
    };
    int r = fresh->variables ? 0 : -ENOMEM;
    if (r >= 0)
        r = timer_new(loop, &fresh->change_timer, on_change_timer, fresh);
    if (r >= 0)
        r = system_new(&fresh->system, loop, (struct observer){on_reading, fresh});
    if (r < 0)
        return r;
    *values = TAKE_PTR(fresh);
    return 0;
}

void values_free(struct values *values)
{
    if (!values)
        return;
    for (size_t i = 0; i < values->source_count; i++)
        source_free(values->sources[i]);
    free(values->sources);
    system_free(values->system);
    watch_stop(&values->clock_watch);
    demands_clear(&values->demands);
    demands_clear(&values->shown);
    sd_event_source_disable_unref(values->change_timer);
    json_decref(values->variables);
    free(values);
}

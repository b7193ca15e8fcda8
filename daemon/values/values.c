/* Which values there are: the sources and the variables come and go here. */
#include "values/values.h"

#include <errno.h>

#include "base/quota.h"
#include "base/timer.h"
#include "values/builtin/names.h"
#include "values/parts.h"
#include "values/survey.h"
#include "values/variable.h"

/* The source of that name has come, gone or changed. The history of its fields goes, or that of a
 * hidden one would be left with nothing to guard it. */
static void reassign_name(struct values *values, const char *name)
{
    const struct demand *whole = demands_find(&values->demands, name);
    struct demand *field;

    values_note_change(values, name);
    values_start_or_stop_reading(values, name);
    if (!whole)
        return;
    LIST_FOREACH (field, &whole->with_argument, siblings) {
        field->history_count = 0;
        values_start_or_stop_reading(values, field->name);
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
                          (struct source_observer){values_on_output, values});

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

void values_set_locale(struct values *values, const char *name)
{
    clocks_set_locale(&values->clocks, name);
    values_note_change(values, CLOCKS_NAME);
}

void values_set_alert_count(struct values *values, size_t count)
{
    struct value own;

    if (TAKE(values->alert_count, count) != count && !values_find_own(values, ALERTS_NAME, &own))
        values_on_reading(values, ALERTS_NAME, (double)count, true);
}

int values_feed(struct values *values, const char *name, const void *payload, size_t size,
                struct problem *problem)
{
    struct source *source = values_find_source(values, name);

    if (!source)
        return problem_set(problem, ENOENT, NULL, "there is no source \"%.64s\"", name);
    return source_feed(source, payload, size, problem);
}

int values_check_variable(const struct values *values, const char *name, const json_t *value,
                          struct problem *problem)
{
    int r = variable_check(name, value, problem);

    if (r == 0 && value && values_find_source(values, name))
        return problem_set(problem, EPERM, name, "\"%s\" is a source in the configuration file",
                           name);
    return r;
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
    values_start_or_stop_reading(values, own_name);
    values_on_reading(values, own_name, reading_number(reading_scalar_text(value, buffer)),
                      changed);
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
    const struct observer observer = {values_on_reading, values_is_wanted, fresh};
    watchers_init(&fresh->watchers);
    clocks_init(&fresh->clocks, loop, observer);
    int r = fresh->variables ? 0 : -ENOMEM;
    if (r >= 0)
        r = timer_new(loop, &fresh->change_timer, values_on_change_timer, fresh);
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
    survey_end(values);
    sources_clear(&values->sources, NULL);
    system_free(values->system);
    clocks_clear(&values->clocks);
    demands_clear(&values->demands);
    demands_clear(&values->shown);
    sd_event_source_disable_unref(values->change_timer);
    json_decref(values->variables);
    free(values);
}

#include "values/survey.h"

#include <stdio.h>

#include "base/timer.h"
#include "base/words.h"
#include "values/builtin/names.h"
#include "values/parts.h"

#define READS_ON_FOR (5 * USEC_PER_SEC)

enum { MOST_FIELDS = 200, LONGEST_NAME = 255, LONGEST_TEXT = 200 };

struct survey {
    struct watcher watcher;
    sd_event_source *timer;
};

struct listing {
    struct values *values;
    json_t *entries; /* NULL once memory has run out */
    json_t *fields;  /* as keys, those listed of the present source */
};

void survey_end(struct values *values)
{
    AUTO_FREE struct survey *survey = TAKE_PTR(values->survey);

    if (!survey)
        return;
    values_unwatch(values, &survey->watcher);
    sd_event_source_disable_unref(survey->timer);
}

static int on_timer(sd_event_source *timer UNUSED, uint64_t moment UNUSED, void *values)
{
    survey_end(values);
    return 0;
}

static void ignore_change(void *context UNUSED)
{
}

/* The new watches begin before the old ones end, so that no source is interrupted. */
static void keep_sources_read(struct values *values)
{
    struct survey *survey = values->sources.count > 0 ? malloc(sizeof *survey) : NULL;

    if (!survey)
        return;
    *survey = (struct survey){.watcher.on_change = ignore_change};
    if (timer_new(values->loop, &survey->timer, on_timer, values) < 0) {
        free(survey);
        return;
    }
    timer_arm(survey->timer, clock_now() + READS_ON_FOR);
    for (size_t i = 0; i < values->sources.count; i++)
        values_watch(values, &survey->watcher, source_settings(values->sources.at[i])->name);
    survey_end(values);
    values->survey = survey;
}

static json_t *start_of(const char *text)
{
    return json_stringn(text, whole_characters_size(text, LONGEST_TEXT)) ?: json_null();
}

/* Through values_get(), which alone decides what may be seen. */
static void add(struct listing *listing, const char *name, const char *kind)
{
    struct value value = values_get(listing->values, name);
    json_t *entry = json_pack("{ss ss so so*}", "name", name, "kind", kind, "text",
                              value.text ? start_of(value.text) : json_null(), "count",
                              value.is_collection ? json_integer((json_int_t)value.count) : NULL);

    if (json_array_append_new(listing->entries, entry) < 0)
        json_decref(TAKE_PTR(listing->entries));
}

static void add_fields(struct listing *listing, const char *parent, char mark, json_t *record);

static void add_field(struct listing *listing, const char *parent, char mark, const char *key,
                      json_t *field)
{
    char name[LONGEST_NAME + 1];

    if (json_object_size(listing->fields) == MOST_FIELDS || !key[0] || strpbrk(key, "{}|\r\n") ||
        snprintf(name, sizeof name, "%s%c%s", parent, mark, key) > LONGEST_NAME)
        return;
    /* Messages on a topic may each bring a part of the same object. */
    if (!json_object_get(listing->fields, name))
        add(listing, name, "field");
    json_object_set_new(listing->fields, name, json_true());
    add_fields(listing, name, '.', field);
}

static void add_fields(struct listing *listing, const char *parent, char mark, json_t *record)
{
    const char *key;
    json_t *field;
    size_t index;

    json_object_foreach (record, key, field)
        add_field(listing, parent, mark, key, field);
    json_array_foreach (record, index, field) {
        char digits[24];
        snprintf(digits, sizeof digits, "%zu", index);
        add_field(listing, parent, mark, digits, field);
    }
}

static void add_source(struct listing *listing, const struct source *source)
{
    const struct source_settings *settings = source_settings(source);

    add(listing, settings->name, "source");
    if (!settings->shares_fields)
        return;
    listing->fields = json_object();
    for (const struct output *output = source_output(source); output; output = output->older)
        add_fields(listing, settings->name, ':', output->record);
    json_decref(listing->fields);
}

json_t *survey_take(struct values *values)
{
    struct listing listing = {values, .entries = json_array()};
    const char *name;
    json_t *variable;

    keep_sources_read(values);
    for (size_t i = 0; i < values->sources.count; i++)
        add_source(&listing, values->sources.at[i]);
    json_object_foreach (values->variables, name, variable)
        if (!values_find_source(values, name))
            add(&listing, name, "variable");
    for (size_t i = 0; (name = builtin_name(i)); i++)
        if (builtin_exists(name) && !values_find_source(values, name) &&
            !json_object_get(values->variables, name))
            add(&listing, name, "built-in");
    return listing.entries;
}

#include "values/value_list.h"

#include <stdio.h>

#include "base/words.h"
#include "values/builtin/builtins.h"

enum { MOST_FIELDS = 200, LONGEST_NAME = 255, LONGEST_TEXT = 200 };

struct listing {
    struct values *values;
    json_t *entries; /* NULL once memory has run out */
    json_t *fields;  /* its keys are the current source's fields that are listed already */
};

static json_t *start_of(const char *text)
{
    return json_stringn(text, whole_characters_size(text, LONGEST_TEXT)) ?: json_null();
}

/* Goes through values_get(), so that the list hides the same fields as a page does. */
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

json_t *value_list_to_json(struct values *values)
{
    struct listing listing = {values, .entries = json_array()};
    const struct source_set *sources = values_sources(values);
    const char *name;
    json_t *variable;

    values_lease_sources(values);
    for (size_t i = 0; i < sources->count; i++)
        add_source(&listing, sources->at[i]);
    json_object_foreach (values_variables(values), name, variable)
        if (!values_find_source(values, name))
            add(&listing, name, "variable");
    for (size_t i = 0; (name = builtin_name(i)); i++)
        if (builtin_exists(name) && !values_find_source(values, name) &&
            !json_object_get(values_variables(values), name))
            add(&listing, name, "built-in");
    return listing.entries;
}

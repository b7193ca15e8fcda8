/* sources = ( ... ), glyphs = ( ... ) and pages = ( ... ) */
#include <errno.h>

#include "config/groups/groups.h"
#include "content/glyphs.h"
#include "content/page.h"
#include "values/sources/port_check.h"

/* A running command holds three descriptors, of the usual 1,024. */
enum { MOST_SOURCES = 128 };

#define SOURCE_INTERVAL (10 * USEC_PER_SEC)
#define SOURCE_TIMEOUT (10 * USEC_PER_SEC)

static int refuse_duplicate(const char *name, struct problem *problem)
{
    return problem_set(problem, EINVAL, "name", "\"%s\" is already in this list; rename one", name);
}

#define AT(member) .offset = offsetof(struct source_settings, member)

static const struct setting source_table[] = {
    {"name", &type_string, AT(name), .check = check_name, .required = true},
    {"command", &type_string, AT(command)},
    {"file", &type_string, AT(file)},
    {"topic", &type_string, AT(topic), .check = check_topic_filter},
    {"connect", &type_string, AT(connect), .check = port_check_validate},
    {"field", &type_string, AT(field)},
    {"fields", &type_boolean, AT(shares_fields)},
    {"any_status", &type_boolean, AT(any_status)},
    {"interval", &type_seconds, AT(interval), RANGE(0.1, A_YEAR_IN_SECONDS)},
    {"timeout", &type_seconds, AT(timeout), RANGE(0.1, A_YEAR_IN_SECONDS)},
    {0},
};

static int finish_source(struct source_settings *source, struct problem *problem)
{
    if (!!source->command + !!source->file + !!source->topic + !!source->connect != 1)
        return problem_set(problem, EINVAL, NULL,
                           "a source needs exactly one of command, file, topic and connect");
    if (source->any_status && !source->command)
        return problem_set(problem, EINVAL, "any_status", "has no use without a command");
    if (source->connect && source->field)
        return problem_set(problem, EINVAL, "field",
                           "has no use with connect, whose value is a number of milliseconds");
    if (source->topic && source->interval)
        return problem_set(problem, EINVAL, "interval",
                           "has no use with a topic, whose values come when they are published");
    if (!source->interval)
        source->interval = source->topic ? USEC_NEVER : SOURCE_INTERVAL;
    if (!source->timeout)
        source->timeout = source->topic ? USEC_NEVER : SOURCE_TIMEOUT;
    return 0;
}

static int read_source(json_t *item, size_t index, void *target, struct problem *problem)
{
    struct settings *settings = target;
    struct source_settings *source = &settings->sources[settings->source_count++];

    int r = table_read(source_table, item, source, problem);
    if (r < 0)
        return r;
    for (size_t i = 0; i < index; i++)
        if (streq(settings->sources[i].name, source->name))
            return refuse_duplicate(source->name, problem);
    return finish_source(source, problem);
}

static int read_sources(const struct setting *key UNUSED, json_t *value, void *target,
                        struct problem *problem)
{
    struct settings *settings = target;

    settings->sources = calloc(MOST_SOURCES, sizeof *settings->sources);
    return settings->sources ? read_each(value, MOST_SOURCES, read_source, settings, problem)
                             : problem_no_memory(problem);
}

static void free_sources(void *target)
{
    struct settings *settings = target;

    for (size_t i = 0; i < settings->source_count; i++)
        table_free(source_table, &settings->sources[i]);
    free(settings->sources);
}

int sources_finish(struct settings *settings, json_t *group UNUSED, struct problem *problem)
{
    for (size_t i = 0; i < settings->source_count; i++)
        if (settings->sources[i].topic && !settings->mqtt.enabled) {
            problem_set(problem, EINVAL, "topic", "needs a broker: add mqtt = { host = \"...\"; }");
            problem_nest(problem, "[%zu]", i);
            return -EINVAL;
        }
    return 0;
}

static int add_once(json_t *names, const char *name, json_t *value, struct problem *problem)
{
    if (json_object_get(names, name))
        return refuse_duplicate(name, problem);
    return json_object_set(names, name, value) < 0 ? problem_no_memory(problem) : 0;
}

static int borrow_json(const struct setting *key UNUSED, json_t *value, void *target,
                       struct problem *problem UNUSED)
{
    *(json_t **)target = value;
    return 0;
}

static int read_glyph(json_t *item, size_t index UNUSED, void *glyphs, struct problem *problem)
{
    struct named_rows {
        char *name;
        json_t *rows;
    } entry = {0};
    static const struct setting_type type_borrowed = {.read = borrow_json};
    static const struct setting keys[] = {
        {"name", &type_string, .offset = offsetof(struct named_rows, name), .check = check_name,
         .required = true},
        {"rows", &type_borrowed, .offset = offsetof(struct named_rows, rows)},
        {0},
    };
    struct glyph glyph;

    int r = table_read(keys, item, &entry, problem);
    if (r == 0)
        r = glyph_from_json(&glyph, entry.rows, problem);
    if (r == 0)
        r = add_once(glyphs, entry.name, entry.rows, problem);
    table_free(keys, &entry);
    return r;
}

static int read_glyphs(const struct setting *key UNUSED, json_t *value, void *target,
                       struct problem *problem)
{
    json_t **glyphs = target;

    *glyphs = json_object();
    return *glyphs ? read_each(value, QUOTA_GLYPHS, read_glyph, *glyphs, problem)
                   : problem_no_memory(problem);
}

static int check_page(json_t *item, size_t index UNUSED, void *names, struct problem *problem)
{
    struct page_def *page;

    if (!json_is_object(item))
        return problem_set(problem, EINVAL, NULL,
                           "must be a group, such as { name = \"hi\"; text = \"Hello\"; }");
    int r = page_def_from_json(&page, item, PAGE_FROM_FILE, problem);
    if (r < 0)
        return r;
    r = add_once(names, page->name, item, problem);
    page_def_unref(page);
    return r;
}

static int read_pages(const struct setting *key UNUSED, json_t *value, void *target,
                      struct problem *problem)
{
    json_auto_t *names = json_object();

    *(json_t **)target = json_incref(value);
    return names ? read_each(value, QUOTA_PAGES, check_page, names, problem)
                 : problem_no_memory(problem);
}

static void free_json(void *target)
{
    json_decref(*(json_t **)target);
}

const struct setting_type type_sources = {.read = read_sources, .free = free_sources};
const struct setting_type type_glyphs = {.read = read_glyphs, .free = free_json};
const struct setting_type type_pages = {.read = read_pages, .free = free_json};

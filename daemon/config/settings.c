#include "config/settings.h"

#include <errno.h>

#include "base/file.h"
#include "base/log.h"
#include "config/groups/groups.h"
#include "config/settings_lint.h"
#include "config/suggestions.h"

#define AT(member) .offset = offsetof(struct settings, member)

static const struct setting file_table[] = {
    {"locale", &type_string, AT(locale), .reloads = true},
    {"display", .children = display_table},
    {"http", AT(http), .children = http_table},
    {"socket", AT(socket), .children = socket_table},
    {"state", AT(state), .children = state_table},
    {"alerts", AT(alerts), .children = alerts_table, .reloads = true},
    {"lcdproc", AT(lcdproc), .children = lcdproc_table},
    {"mqtt", AT(mqtt), .children = mqtt_table},
    {"backlight", .children = backlight_table, .reloads = true},
    {"buttons", .type = &type_buttons},
    {"glyphs", &type_glyphs, AT(glyphs), DEFAULT([]), .reloads = true},
    {"sources", &type_sources, .reloads = true},
    {"pages", &type_pages, AT(pages), DEFAULT([]), .reloads = true},
    {0},
};

static const struct {
    const char *key;
    int (*finish)(struct settings *settings, json_t *group, struct problem *problem);
} groups[] = {
    {"display", display_finish}, {"http", http_finish},       {"socket", socket_finish},
    {"state", state_finish},     {"buttons", buttons_finish}, {"mqtt", mqtt_finish},
    {"lcdproc", lcdproc_finish}, {"sources", sources_finish}, {"display", lcdproc_client_finish},
};

static int read_settings(struct settings *settings, json_t *file, struct problem *problem)
{
    display_prepare(settings);
    int r = table_read(file_table, file, settings, problem);
    for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(groups); i++) {
        r = groups[i].finish(settings, json_object_get(file, groups[i].key), problem);
        if (r < 0)
            problem_nest(problem, "%s", groups[i].key);
    }
    return r;
}

static int place_problem(struct problem *problem, int error, const char *name, unsigned line)
{
    char at_line[16] = "";

    if (line > 0)
        snprintf(at_line, sizeof at_line, ":%u", line);
    return problem_set(problem, error, problem->field, "%s%s: %s%s%s", name, at_line,
                       problem->field, problem->field[0] ? ": " : "", problem->detail);
}

static int try_file(json_t *file, struct problem *problem)
{
    CLEANUP(settings_freep) struct settings *settings = calloc(1, sizeof *settings);

    return settings ? read_settings(settings, file, problem) : problem_no_memory(problem);
}

/* Adds the line to write, if one can be found. Returns the number of the line at fault. */
static unsigned add_suggestion(const struct document *refused, const void *bytes, size_t size,
                               struct problem *problem)
{
    unsigned line = document_line(refused, problem->field);
    struct document lenient;
    struct problem ignored;

    if (document_parse_leniently(&lenient, bytes, size, &ignored) == 0) {
        suggest_fix(lenient.json, !refused->json, try_file, problem);
        line = document_line(&lenient, problem->field);
    }
    document_close(&lenient);
    return line;
}

static void find_warnings(struct settings *settings, const struct document *document,
                          const char *name)
{
    struct warnings *warnings = &settings->warnings;

    lint_settings(settings, document, warnings);
    for (size_t i = 0; i < warnings->count; i++)
        place_problem(&warnings->at[i], 0, name, document_line(document, warnings->at[i].field));
}

int settings_parse(struct settings **settings, const void *bytes, size_t size, const char *name,
                   struct problem *problem)
{
    CLEANUP(settings_freep) struct settings *fresh = calloc(1, sizeof *fresh);

    if (!fresh)
        return problem_no_memory(problem);

    CLEANUP(document_close) struct document document;
    int r = document_parse(&document, bytes, size, problem);
    if (r >= 0)
        r = read_settings(fresh, document.json, problem);
    if (r < 0)
        return place_problem(problem, -r, name, add_suggestion(&document, bytes, size, problem));
    find_warnings(fresh, &document, name);
    *settings = TAKE_PTR(fresh);
    return 0;
}

int settings_load(struct settings **settings, const char *path, struct problem *problem)
{
    const char *name = path ? path : SETTINGS_DEFAULT_PATH;
    AUTO_FREE char *bytes = NULL;
    size_t size;

    int r = file_read(name, QUOTA_CONFIG_BYTES, &bytes, &size);
    if (r == -ENOENT && !path)
        return settings_parse(settings, "", 0, "defaults", problem);
    if (r == -EFBIG)
        return problem_set(problem, E2BIG, NULL, "%s: is over the limit of %d MiB", name,
                           QUOTA_CONFIG_BYTES >> 20);
    if (r < 0)
        return problem_set(problem, -r, NULL, "%s: cannot be read: %s", name, strerror(-r));
    r = settings_parse(settings, bytes, size, name, problem);
    for (size_t i = 0; r >= 0 && i < (*settings)->warnings.count; i++)
        log_warning("%s", (*settings)->warnings.at[i].detail);
    return r;
}

void settings_free(struct settings *settings)
{
    if (!settings)
        return;
    table_free(file_table, settings);
    warnings_clear(&settings->warnings);
    free(settings);
}

struct settings_diff {
    const struct settings *running, *fresh;
    void (*visit)(void *context, const char *key);
    void *context;
};

/* A group that was added or removed is reported once, and not for each of its settings. */
static void on_difference(void *context, const char *key)
{
    const struct settings_diff *c = context;

    if (after_prefix(key, "lcdproc.") && c->running->lcdproc.enabled != c->fresh->lcdproc.enabled)
        return;
    if (after_prefix(key, "mqtt.") && c->running->mqtt.enabled != c->fresh->mqtt.enabled)
        return;
    c->visit(c->context, key);
}

void settings_each_needing_restart(const struct settings *running, const struct settings *fresh,
                                   void (*visit)(void *context, const char *key), void *context)
{
    struct settings_diff comparison = {running, fresh, visit, context};

    table_compare(file_table, "", running, fresh, on_difference, &comparison);
    if (running->lcdproc.enabled != fresh->lcdproc.enabled)
        visit(context, "lcdproc");
    if (running->mqtt.enabled != fresh->mqtt.enabled)
        visit(context, "mqtt");
}

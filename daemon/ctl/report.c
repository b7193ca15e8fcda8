/* The commands that only read. */
#include <math.h>

#include "base/words.h"
#include "ctl/alerts.h"
#include "ctl/command.h"
#include "ctl/print.h"

enum { GAP = 2, LONGEST_EXCERPT = 40 };

static const char *string_at(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key)) ?: "";
}

static bool is_set(const json_t *object, const char *key)
{
    return json_is_true(json_object_get(object, key));
}

static const char *state_of(const json_t *page)
{
    const json_t *status = json_object_get(page, "status");

    if (is_set(status, "stale"))
        return "stale";
    if (is_set(status, "showing"))
        return "showing";
    if (is_set(page, "sticky"))
        return "sticky";
    if (json_is_false(json_object_get(status, "active")))
        return "inactive";
    return is_set(page, "hidden") ? "hidden" : "-";
}

static void print_time_left(const json_t *value)
{
    long seconds = lround(ceil(json_number_value(value)));
    char text[48] = "-";

    if (seconds >= 86400)
        snprintf(text, sizeof text, "%ldd%ldh", seconds / 86400, seconds % 86400 / 3600);
    else if (seconds >= 3600)
        snprintf(text, sizeof text, "%ldh%ldm", seconds / 3600, seconds % 3600 / 60);
    else if (seconds >= 60)
        snprintf(text, sizeof text, "%ldm%lds", seconds / 60, seconds % 60);
    else if (json_is_number(value))
        snprintf(text, sizeof text, "%lds", seconds);
    printf("%-9s", text);
}

static void print_excerpt(const json_t *lines)
{
    char text[4 * LONGEST_EXCERPT + 2] = "";
    size_t used = 0, characters = 0, end = 0;

    for (size_t i = 0; i < json_array_size(lines) && used < sizeof text; i++) {
        const json_t *line = json_array_get(lines, i);
        used += snprintf(text + used, sizeof text - used, "%s%s", i ? " | " : "",
                         json_string_value(line) ?: string_at(line, "text"));
    }
    while (text[end] && (characters += (text[end] & 0xC0) != 0x80) <= LONGEST_EXCERPT)
        end++;

    bool is_cut = TAKE(text[end], '\0');
    make_printable(text);
    printf("%s%s\n", text, is_cut ? "..." : "");
}

static void print_page_table(const json_t *pages, const char *key, const char *heading)
{
    size_t index, width = strlen("NAME");
    json_t *page;

    json_array_foreach (pages, index, page)
        width = MAX(width, strlen(string_at(page, key)));
    if (json_array_size(pages) > 0)
        printf("%-*s%-9s%-9s%-10s%-9s%s\n", (int)width + GAP, heading, "STATE", "FROM", "PRIORITY",
               "EXPIRES", "TEXT");
    json_array_foreach (pages, index, page) {
        const json_t *status = json_object_get(page, "status");
        print_value(json_object_get(page, key), (int)width + GAP - 1);
        printf(" %-9s", state_of(page));
        print_value(json_object_get(status, "origin"), 9);
        print_value(json_object_get(page, "priority"), 10);
        print_time_left(json_object_get(status, "expires_in"));
        print_excerpt(json_object_get(page, "lines"));
    }
}

static void print_pages(json_t *reply)
{
    print_page_table(json_object_get(reply, "pages"), "name", "NAME");
}

static void print_messages(json_t *reply)
{
    print_page_table(json_object_get(reply, "messages"), "id", "ID");
}

static void print_variables(json_t *reply)
{
    json_t *variables = json_object_get(reply, "vars"), *value;
    size_t width = 0;
    const char *name;

    json_object_foreach (variables, name, value)
        width = MAX(width, strlen(name));
    json_object_foreach (variables, name, value) {
        json_auto_t *label = json_string(name);
        print_value(label, (int)width + GAP);
        print_value(value, 0);
        putchar('\n');
    }
}

static void print_values(json_t *reply)
{
    const json_t *values = json_object_get(reply, "values"), *entry;
    size_t width = 0, index;

    json_array_foreach (values, index, entry)
        width = MAX(width, json_string_length(json_object_get(entry, "name")));
    json_array_foreach (values, index, entry) {
        const json_t *count = json_object_get(entry, "count");

        print_value(json_object_get(entry, "name"), (int)width + GAP);
        if (count)
            printf("(%lld items)", (long long)json_integer_value(count));
        else
            print_value(json_object_get(entry, "text"), 0);
        putchar('\n');
    }
}

static void print_glyph_names(json_t *reply)
{
    const json_t *glyphs = json_object_get(reply, "glyphs") ?: json_object_get(reply, "icons");

    for (size_t i = 0; i < json_array_size(glyphs); i++) {
        print_value(json_object_get(json_array_get(glyphs, i), "name"), 0);
        putchar('\n');
    }
}

int command_list(const struct invocation *call)
{
    static const char *const kinds[] = {"pages",  "messages", "alerts", "vars",
                                        "glyphs", "icons",    "values", NULL};
    static void (*const printers[])(json_t *) = {
        print_pages,       print_messages,    print_alerts, print_variables,
        print_glyph_names, print_glyph_names, print_values};
    int kind = words_choose(kinds, call->operands[0] ?: "pages", NULL, call->problem);

    if (kind < 0)
        return -FAILED_USAGE;
    return invocation_print(call, "/v1/NAME", kinds[kind], printers[kind]);
}

static void print_variable(json_t *variable)
{
    print_value(json_object_get(variable, "value"), 0);
    putchar('\n');
}

int command_get(const struct invocation *call)
{
    return invocation_print(call, "/v1/vars/NAME", call->operands[0], print_variable);
}

static void print_screen(json_t *screen)
{
    print_rows(json_object_get(screen, "lines"));
}

int command_screen(const struct invocation *call)
{
    return invocation_print(call, "/v1/screen", NULL, print_screen);
}

static void print_facts(const json_t *object, const char *const *keys)
{
    for (; *keys; keys++) {
        const json_t *value = json_object_get(object, *keys);
        printf("%-11s", *keys);
        if (json_is_boolean(value))
            fputs(json_is_true(value) ? "yes" : "no", stdout);
        else
            print_value(value, 0);
        putchar('\n');
    }
}

static void print_status(const json_t *status)
{
    static const char *const display[] = {"version", "size",    "rom", "bus",       "wait",
                                          "health",  "repairs", "on",  "backlight", NULL};
    static const char *const rotation[] = {"page", "paused", "pages", "messages", NULL};

    print_facts(status, display);
    print_facts(json_object_get(status, "rotation"), rotation);
}

int command_status(const struct invocation *call)
{
    int r = client_request(call->client, "GET", "/v1/display", NULL, call->problem);
    json_auto_t *status = json_incref(client_reply(call->client));

    if (r == 0)
        r = client_request(call->client, "GET", "/v1/rotation", NULL, call->problem);
    if (r == 0)
        json_object_set(status, "rotation", client_reply(call->client));
    if (call->options->json && status)
        print_json(status);
    else if (r == 0)
        print_status(status);
    if (r == 0 && streq(string_at(status, "health"), "gone"))
        return problem_set(call->problem, FAILED_PANEL_GONE, NULL, "the panel is gone: %s",
                           string_at(status, "reason"));
    return r;
}

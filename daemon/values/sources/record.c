#include "values/sources/record.h"

#include <errno.h>

#include "values/sources/lenient_json.h"

#define BLANKS " \t\r\n"

struct span {
    const char *start, *end;
};

static struct span trim(struct span span)
{
    while (span.start < span.end && strchr(BLANKS, span.start[0]))
        span.start++;
    while (span.start < span.end && strchr(BLANKS, span.end[-1]))
        span.end--;
    return span;
}

/* As in /etc/os-release. */
static struct span unquote(struct span span)
{
    size_t length = span.end - span.start;
    bool is_quoted = length >= 2 && strchr("\"'", span.start[0]) &&
                     memchr(span.start + 1, span.start[0], length - 1) == span.end - 1;

    return is_quoted ? (struct span){span.start + 1, span.end - 1} : span;
}

static void add_line(json_t *record, struct span line)
{
    const char *separator = line.start + strcspn(line.start, ":=\n");

    if (separator == line.end)
        return;
    struct span key = trim((struct span){line.start, separator});
    struct span value = trim((struct span){separator + 1, line.end});
    AUTO_FREE char *name = strndup(key.start, key.end - key.start);

    if (*separator == '=')
        value = unquote(value);
    if (name && name[0] && !json_object_get(record, name))
        json_object_set_new(record, name, json_stringn(value.start, value.end - value.start));
}

static json_t *parse_lines(const char *text)
{
    json_auto_t *record = json_object();

    while (*text) {
        const char *end = strchrnul(text, '\n');
        add_line(record, (struct span){text, end});
        text = *end ? end + 1 : end;
    }
    return json_object_size(record) > 0 ? json_incref(record) : NULL;
}

int record_parse(const char *text, json_t **record, struct problem *problem)
{
    char first = text[strspn(text, BLANKS)];
    json_error_t error;

    *record = first == '{' || first == '[' ? lenient_json_load(text, &error) : NULL;
    if (!*record && first == '{')
        return problem_set(problem, EBADMSG, NULL, "its reading is not JSON: %s", error.text);
    if (!*record) /* a '[' may also open a section's heading */
        *record = parse_lines(text);
    return *record ? 0
                   : problem_set(problem, EBADMSG, NULL,
                                 "its reading is not JSON, nor lines of key: value or key=value");
}

static json_t *find_child(json_t *parent, const char *step, size_t length)
{
    if (json_is_array(parent)) {
        char *end;
        unsigned long index = strtoul(step, &end, 10);
        return length > 0 && end == step + length ? json_array_get(parent, index) : NULL;
    }
    AUTO_FREE char *key = strndup(step, length);
    return key ? json_object_get(parent, key) : NULL;
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than the path has dots */
json_t *record_find(json_t *record, const char *path)
{
    json_t *found = find_child(record, path, strlen(path));

    for (const char *dot = strchr(path, '.'); dot && !found; dot = strchr(dot + 1, '.')) {
        json_t *child = find_child(record, path, dot - path);
        if (child)
            found = record_find(child, dot + 1);
    }
    return found;
}

json_t *record_select(json_t *record, const char *path)
{
    json_t *value = record_find(record, path);
    const char *key;

    if (value)
        return json_incref(value);
    json_auto_t *below = json_object();
    json_object_foreach (record, key, value) {
        const char *rest = after_prefix(key, path);
        if (rest && *rest == '.')
            json_object_set(below, rest + 1, value);
    }
    return json_object_size(below) > 0 ? json_incref(below) : NULL;
}

/* NOLINTNEXTLINE(misc-no-recursion): jansson limits the depth */
bool record_subtract(json_t *older, json_t *newer)
{
    const char *key;
    json_t *value;

    if (!json_is_object(older) || !json_is_object(newer))
        return false;
    json_object_foreach (newer, key, value)
        if (!record_subtract(json_object_get(older, key), value))
            json_object_del(older, key);
    return json_object_size(older) > 0;
}

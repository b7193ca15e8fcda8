#include "values/reading.h"

#include <errno.h>

#include "base/decode.h"

#define BLANKS " \t\r\n"

const char *reading_scalar_text(const json_t *value, char buffer[FIGURE_TEXT_SIZE])
{
    if (json_is_boolean(value))
        return json_is_true(value) ? "true" : "false";
    if (json_is_integer(value))
        snprintf(buffer, FIGURE_TEXT_SIZE, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        snprintf(buffer, FIGURE_TEXT_SIZE, "%.15g", json_real_value(value));
    else
        return json_string_value(value);
    return buffer;
}

static int copy_first_line(const char *whole, char **text, struct problem *problem)
{
    const char *line = whole + strspn(whole, BLANKS);
    size_t length = MIN(strcspn(line, "\r\n"), READING_TEXT_SIZE - 1);

    while (length > 0 && (line[length] & 0xC0) == 0x80) /* not within a character */
        length--;
    while (length > 0 && strchr(BLANKS, line[length - 1]))
        length--;
    *text = strndup(line, length);
    return *text ? 0 : problem_no_memory(problem);
}

static const json_t *find_child(const json_t *parent, const char *step)
{
    char *end;
    unsigned long index = strtoul(step, &end, 10);

    if (json_is_array(parent))
        return end != step && !*end ? json_array_get(parent, index) : NULL;
    return json_object_get(parent, step);
}

/* The rest of the path is tried as one key first, for keys such as "PM2.5". Cuts up `path`. */
static const json_t *find_field(const json_t *value, char *path)
{
    while (value && path) {
        const json_t *whole = json_object_get(value, path);
        if (whole)
            return whole;
        value = find_child(value, strsep(&path, "."));
    }
    return value;
}

static int extract_field(const char *document, const char *field, char **text,
                         struct problem *problem)
{
    json_error_t error;
    json_auto_t *json = json_loads(document, 0, &error);
    AUTO_FREE char *path = strdup(field);
    char buffer[FIGURE_TEXT_SIZE];

    if (!path)
        return problem_no_memory(problem);
    if (!json)
        return problem_set(problem, EBADMSG, NULL, "its reading is not JSON: %s", error.text);
    const char *found = reading_scalar_text(find_field(json, path), buffer);
    if (!found)
        return problem_set(problem, ENOENT, NULL,
                           "its JSON has no string, number or boolean at \"%.80s\"", field);
    return copy_first_line(found, text, problem);
}

int reading_extract(const void *bytes, size_t size, const char *field, char **text,
                    struct problem *problem)
{
    AUTO_FREE char *decoded = NULL;

    int r = decode_text(bytes, size, NULL, &decoded, problem);
    if (r < 0)
        return r;
    return field ? extract_field(decoded, field, text, problem)
                 : copy_first_line(decoded, text, problem);
}

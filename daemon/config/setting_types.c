#include "config/setting_types.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>

#include "base/timespan.h"
#include "base/words.h"
#include "config/settings.h"
#include "content/json_fields.h"

enum { MOST_STRINGS = 64 };

static int read_boolean(const struct setting *key UNUSED, json_t *value, void *target,
                        struct problem *problem)
{
    if (!json_is_boolean(value))
        return problem_set(problem, EINVAL, NULL, "must be true or false");
    *(bool *)target = json_is_true(value);
    return 0;
}

static bool is_in_range(const struct setting *key, double number)
{
    return number >= key->least && number <= key->most;
}

static int read_integer(const struct setting *key, json_t *value, void *target,
                        struct problem *problem)
{
    double number = json_number_value(value);

    if (!json_is_number(value) || number != floor(number) || !is_in_range(key, number))
        return problem_set(problem, EINVAL, NULL, "must be a whole number from %.10g to %.10g",
                           key->least, key->most);
    *(int *)target = (int)number;
    return 0;
}

static int read_time(const struct setting *key, json_t *value, usec_t *target,
                     struct problem *problem, usec_t unit)
{
    double number = time_from_json(value, unit);

    if (!is_in_range(key, number))
        return problem_set(problem, EINVAL, NULL,
                           "must be a number of %s from %.10g to %.10g, or such a time as text: %s",
                           unit == USEC_PER_SEC ? "seconds" : "milliseconds", key->least, key->most,
                           timespan_examples(unit));
    /* Zero often means "off", so a tiny time must not round to it. */
    *target = number > 0 ? MAX((usec_t)llround(number * unit), USEC_PER_MSEC) : 0;
    return 0;
}

static int read_seconds(const struct setting *key, json_t *value, void *target,
                        struct problem *problem)
{
    return read_time(key, value, target, problem, USEC_PER_SEC);
}

static int read_milliseconds(const struct setting *key, json_t *value, void *target,
                             struct problem *problem)
{
    return read_time(key, value, target, problem, USEC_PER_MSEC);
}

static int read_keyword(const struct setting *key, json_t *value, void *target,
                        struct problem *problem)
{
    AUTO_FREE char *shown = json_is_string(value) ? strdup(json_string_value(value))
                                                  : json_dumps(value, JSON_ENCODE_ANY);
    if (!shown)
        return problem_no_memory(problem);
    int index = words_choose(key->words, shown, NULL, problem);
    if (index < 0)
        return index;
    *(int *)target = index;
    return 0;
}

static int read_string(const struct setting *key, json_t *value, void *target,
                       struct problem *problem)
{
    const char *text = json_string_value(value);

    if (!text)
        return problem_set(problem, EINVAL, NULL, "must be text in double quotes");
    if (!key->check && !text[0])
        return problem_set(problem, EINVAL, NULL, "must not be empty");
    int r = key->check ? key->check(text, problem) : 0;
    return r < 0 ? r : default_string(target, problem, "%s", text);
}

static bool is_empty_string(const json_t *value)
{
    return json_is_string(value) && json_string_length(value) == 0;
}

static int read_string_or_off(const struct setting *key, json_t *value, void *target,
                              struct problem *problem)
{
    return is_empty_string(value) ? 0 : read_string(key, value, target, problem);
}

static bool equal_strings(const void *a, const void *b)
{
    const char *left = *(char *const *)a, *right = *(char *const *)b;

    return left && right ? streq(left, right) : left == right;
}

struct list_reader {
    const struct setting *key;
    struct string_list *list;
};

static int read_list_item(json_t *item, size_t index, void *target, struct problem *problem)
{
    struct list_reader *reader = target;
    char **items = reader->list->items;

    int r = read_string(reader->key, item, &items[index], problem);
    if (r < 0)
        return r;
    reader->list->count++;
    for (size_t i = 0; i < index; i++)
        if (equal_strings(&items[i], &items[index]))
            return problem_set(problem, EINVAL, NULL, "\"%.80s\" is listed twice", items[i]);
    return 0;
}

static int read_strings(const struct setting *key, json_t *value, void *target,
                        struct problem *problem)
{
    struct list_reader reader = {.key = key, .list = target};

    if (is_empty_string(value))
        return 0;
    reader.list->items = calloc(MAX(json_array_size(value), 1), sizeof(char *));
    if (!reader.list->items)
        return problem_no_memory(problem);
    return json_is_array(value) ? read_each(value, MOST_STRINGS, read_list_item, &reader, problem)
                                : read_list_item(value, 0, &reader, problem);
}

static bool equal_string_lists(const void *a, const void *b)
{
    const struct string_list *left = a, *right = b;
    bool equal = left->count == right->count;

    for (size_t i = 0; equal && i < left->count; i++)
        equal = streq(left->items[i], right->items[i]);
    return equal;
}

static void free_string_list(void *target)
{
    struct string_list *list = target;

    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
}

const struct setting_type type_boolean = {.read = read_boolean, .size = sizeof(bool)};
const struct setting_type type_integer = {.read = read_integer, .size = sizeof(int)};
const struct setting_type type_keyword = {.read = read_keyword, .size = sizeof(int)};
const struct setting_type type_seconds = {.read = read_seconds, .size = sizeof(usec_t)};
const struct setting_type type_milliseconds = {.read = read_milliseconds, .size = sizeof(usec_t)};
const struct setting_type type_string = {
    .read = read_string, .equal = equal_strings, .free = cleanup_free};
const struct setting_type type_string_or_off = {
    .read = read_string_or_off, .equal = equal_strings, .free = cleanup_free};
const struct setting_type type_strings = {
    .read = read_strings, .equal = equal_string_lists, .free = free_string_list};

int check_name(const char *text, struct problem *problem)
{
    return name_check(text, NULL, problem);
}

int default_string(char **target, struct problem *problem, const char *format, ...)
{
    va_list arguments;

    if (*target)
        return 0;
    va_start(arguments, format);
    int length = vasprintf(target, format, arguments);
    va_end(arguments);
    if (length >= 0)
        return 0;
    *target = NULL;
    return problem_no_memory(problem);
}

int read_each(json_t *list, size_t most,
              int (*read)(json_t *item, size_t index, void *target, struct problem *problem),
              void *target, struct problem *problem)
{
    if (!json_is_array(list))
        return problem_set(problem, EINVAL, NULL, "must be a list, such as ( { ... }, { ... } )");
    if (json_array_size(list) > most)
        return problem_set(problem, E2BIG, NULL, "has %zu items; the limit is %zu",
                           json_array_size(list), most);
    for (size_t i = 0; i < json_array_size(list); i++) {
        int r = read(json_array_get(list, i), i, target, problem);
        if (r < 0) {
            problem_nest(problem, "[%zu]", i);
            return r;
        }
    }
    return 0;
}

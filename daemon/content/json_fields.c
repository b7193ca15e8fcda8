#include "content/json_fields.h"

#include <errno.h>
#include <math.h>

#include "base/timespan.h"
#include "base/words.h"

static bool is_known(const char *const *known, const char *key)
{
    int index = words_find(known, key);
    return index >= 0 && streq(known[index], key);
}

int fields_check(json_t *object, const char *const *known, struct problem *problem)
{
    const char *key;
    json_t *value;

    if (!json_is_object(object))
        return problem_set(problem, EINVAL, NULL, "expected an object, such as {\"%s\": ...}",
                           known[0]);
    json_object_foreach (object, key, value)
        if (!is_known(known, key))
            return words_refuse_unknown(known, "field", key, problem);
    return 0;
}

json_t *field_get(const json_t *object, const char *key)
{
    json_t *value = json_object_get(object, key);
    return json_is_null(value) ? NULL : value;
}

int field_bool(const json_t *object, const char *key, bool *value, struct problem *problem)
{
    const json_t *field = field_get(object, key);

    if (!field)
        return 0;
    if (!json_is_boolean(field))
        return problem_set(problem, EINVAL, key, "%s must be true or false", key);
    *value = json_is_true(field);
    return 0;
}

int field_string(const json_t *object, const char *key, const char **value, struct problem *problem)
{
    const json_t *field = field_get(object, key);

    if (!field)
        return 0;
    if (!json_is_string(field))
        return problem_set(problem, EINVAL, key, "%s must be a string", key);
    *value = json_string_value(field);
    return 0;
}

int field_number(const json_t *object, const char *key, struct range range, double *value,
                 struct problem *problem)
{
    const json_t *field = field_get(object, key);
    double number = json_number_value(field);

    if (!field)
        return 0;
    if (!json_is_number(field) || number < range.min || number > range.max)
        return problem_set(problem, EINVAL, key, "%s must be a number from %.10g to %.10g", key,
                           range.min, range.max);
    *value = number;
    return 0;
}

double time_from_json(const json_t *value, usec_t unit)
{
    if (json_is_string(value))
        return timespan_parse(json_string_value(value), unit);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

int field_time(const json_t *object, const char *key, usec_t unit, struct range range,
               usec_t *value, struct problem *problem)
{
    const json_t *field = field_get(object, key);
    double number = time_from_json(field, unit);

    if (!field)
        return 0;
    if (!(number >= range.min && number <= range.max))
        return problem_set(
            problem, EINVAL, key,
            "%s must be a number from %.10g to %.10g, in %s, or such a time as text: %s", key,
            range.min, range.max, unit == USEC_PER_SEC ? "seconds" : "milliseconds",
            timespan_examples(unit));
    *value = (usec_t)llround(number * (double)unit);
    return 0;
}

int field_keyword(const json_t *object, const char *key, const char *const *words, int fallback,
                  struct problem *problem)
{
    const char *word = NULL;
    int r = field_string(object, key, &word, problem);

    if (r < 0)
        return r;
    return word ? words_choose(words, word, key, problem) : fallback;
}

json_t *time_to_json(usec_t time, usec_t unit)
{
    if (time == USEC_NEVER)
        return json_null();
    if (time % unit == 0)
        return json_integer((json_int_t)(time / unit));
    return json_real((double)time / (double)unit);
}

#include "content/variables.h"

#include <errno.h>

#include "content/store.h"

static json_t *find(const struct content *content, const char *name)
{
    return json_object_get(values_variables(content->values), name);
}

static size_t bytes_of(const char *name, const json_t *value)
{
    return value ? strlen(name) + json_string_length(value) : 0;
}

int variables_get(const struct content *content, const char *name, json_t **value,
                  struct problem *problem)
{
    *value = find(content, name);
    return *value ? 0 : problem_set(problem, ENOENT, NULL, "there is no variable \"%.70s\"", name);
}

static int check(const struct content *content, struct edit *edits, size_t count, UNUSED usec_t now,
                 struct problem *problem)
{
    size_t before = json_object_size(values_variables(content->values)), after = before;
    size_t freed = 0, wanted = 0;
    bool changes = false;

    for (const struct edit *edit = edits; edit < edits + count; edit++) {
        int r = values_check_variable(content->values, edit->name, edit->value, problem);
        if (r < 0)
            return r;

        const json_t *old = find(content, edit->name);
        after = after + (edit->value != NULL) - (old != NULL);
        freed += bytes_of(edit->name, old);
        wanted += bytes_of(edit->name, edit->value);
        changes |= (old || edit->value) && !json_equal(old, edit->value);
    }
    if (after > before && after > QUOTA_VARIABLES)
        return problem_set(problem, EDQUOT, NULL,
                           "over the limit of %d variables; remove some first", QUOTA_VARIABLES);
    return store_check_room(content, freed, wanted, problem) ?: changes;
}

static int set(struct content *content, const char *name, json_t *value)
{
    size_t freed = bytes_of(name, find(content, name));
    int r = values_set_variable(content->values, name, value);

    if (r == 0)
        content->bytes = content->bytes - freed + bytes_of(name, value);
    return r;
}

int variables_restore(struct content *content, const char *name, json_t *value)
{
    return set(content, name, value);
}

static int apply(struct content *content, const struct edit *edits, size_t count, UNUSED usec_t now,
                 struct problem *problem)
{
    bool is_new = !find(content, edits->name);

    for (size_t i = 0; i < count; i++)
        if (set(content, edits[i].name, edits[i].value) < 0)
            return problem_no_memory(problem);
    values_run_watchers(content->values);
    return is_new;
}

const struct section_ops variables_section = {check, apply};

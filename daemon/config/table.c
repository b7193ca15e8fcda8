#include "config/table.h"

#include <errno.h>
#include <stdio.h>

#include "base/words.h"

enum { MOST_KEYS = 16 };

static int refuse_unknown_keys(const struct setting *table, json_t *group, struct problem *problem)
{
    const char *known[MOST_KEYS + 1] = {0};
    const char *name;
    json_t *value;

    for (size_t i = 0; i < MOST_KEYS && table[i].name; i++)
        known[i] = table[i].name;
    json_object_foreach (group, name, value) {
        int index = words_find(known, name);
        if (index < 0 || !streq(known[index], name))
            return words_refuse_unknown(known, "setting", name, problem);
    }
    return 0;
}

static int read_key(const struct setting *key, json_t *value, void *target, struct problem *problem)
{
    if (key->children)
        return table_read(key->children, value, target, problem);
    if (value)
        return key->type->read(key, value, target, problem);
    if (!key->fallback)
        return 0;

    json_auto_t *fallback = json_loads(key->fallback, JSON_DECODE_ANY, NULL);
    return fallback ? key->type->read(key, fallback, target, problem) : problem_no_memory(problem);
}

int table_read(const struct setting *table, json_t *group, void *base, struct problem *problem)
{
    if (group && !json_is_object(group))
        return problem_set(problem, EINVAL, NULL, "must be a group, such as { %s = ...; }",
                           table->name);
    int r = refuse_unknown_keys(table, group, problem);
    if (r < 0)
        return r;
    for (const struct setting *key = table; key->name; key++) {
        json_t *value = json_object_get(group, key->name);
        if (group && !value && key->required)
            return problem_set(problem, EINVAL, key->name, "is required here");
        r = read_key(key, value, (char *)base + key->offset, problem);
        if (r < 0) {
            problem_nest(problem, "%s", key->name);
            return r;
        }
    }
    return 0;
}

void table_free(const struct setting *table, void *base)
{
    for (const struct setting *key = table; key->name; key++) {
        void *target = (char *)base + key->offset;
        if (key->children)
            table_free(key->children, target);
        else if (key->type->free)
            key->type->free(target);
    }
}

void table_compare(const struct setting *table, const char *prefix, const void *a, const void *b,
                   void (*visit)(void *context, const char *key), void *context)
{
    for (const struct setting *key = table; key->name; key++) {
        const void *left = (const char *)a + key->offset, *right = (const char *)b + key->offset;
        char name[64];

        if (key->reloads)
            continue;
        snprintf(name, sizeof name, "%s%s%s", prefix, prefix[0] ? "." : "", key->name);
        if (key->children)
            table_compare(key->children, name, left, right, visit, context);
        else if (key->type->equal ? !key->type->equal(left, right)
                                  : memcmp(left, right, key->type->size) != 0)
            visit(context, name);
    }
}

#include "content/glyphs.h"

#include <errno.h>
#include <stdio.h>

#include "base/log.h"
#include "content/store.h"

/* The dots of one row, or -1. */
static int parse_row(const json_t *row)
{
    if (json_is_integer(row)) {
        json_int_t dots = json_integer_value(row);
        return dots >= 0 && dots < 1 << GLYPH_WIDTH ? (int)dots : -1;
    }

    const char *art = json_string_value(row);
    if (!art || strlen(art) != GLYPH_WIDTH || strspn(art, "#.") != GLYPH_WIDTH)
        return -1;
    int dots = 0;
    for (; *art; art++)
        dots = dots << 1 | (*art == '#');
    return dots;
}

int glyph_from_json(struct glyph *glyph, const json_t *rows, struct problem *problem)
{
    size_t count = json_array_size(rows);

    if (count != GLYPH_HEIGHT && count != GLYPH_HEIGHT - 1)
        return problem_set(problem, EINVAL, "rows", "a glyph is a list of 7 or 8 rows");
    *glyph = (struct glyph){0};
    for (size_t i = 0; i < count; i++) {
        int dots = parse_row(json_array_get(rows, i));
        if (dots < 0) {
            problem_set(problem, EINVAL, NULL,
                        "a glyph's row is five of '#' and '.', or a number from 0 to 31");
            problem_nest(problem, "rows[%zu]", i);
            return -EINVAL;
        }
        glyph->rows[i] = dots;
    }
    return 0;
}

json_t *glyph_to_json(const struct glyph *glyph)
{
    json_t *rows = json_array();

    for (size_t y = 0; y < GLYPH_HEIGHT; y++) {
        char art[GLYPH_WIDTH];
        for (size_t x = 0; x < GLYPH_WIDTH; x++)
            art[x] = glyph->rows[y] >> (GLYPH_WIDTH - 1 - x) & 1 ? '#' : '.';
        json_array_append_new(rows, json_stringn(art, sizeof art));
    }
    return rows;
}

/* Returns the count when there is none of that name. */
static size_t index_of(const struct content *content, const char *name)
{
    size_t index = 0;

    while (index < content->glyph_count && !streq(content->glyphs[index].name, name))
        index++;
    return index;
}

const struct user_glyph *glyphs_at(const struct content *content, size_t index)
{
    return index < content->glyph_count ? &content->glyphs[index] : NULL;
}

const struct user_glyph *glyphs_find(const struct content *content, const char *name)
{
    return glyphs_at(content, index_of(content, name));
}

int glyphs_get(const struct content *content, const char *name, const struct user_glyph **glyph,
               struct problem *problem)
{
    *glyph = glyphs_find(content, name);
    if (*glyph)
        return 0;
    problem_set(problem, ENOENT, NULL, "there is no glyph \"%.70s\"", name);
    return -ENOENT;
}

static int reserve(struct content *content, size_t more)
{
    struct user_glyph *glyphs =
        reallocarray(content->glyphs, content->glyph_count + more + 1, sizeof *glyphs);

    if (!glyphs)
        return -ENOMEM;
    content->glyphs = glyphs;
    return 0;
}

static void store(struct content *content, const char *name, const struct glyph *glyph,
                  bool from_file)
{
    size_t index = index_of(content, name);
    struct user_glyph *entry = &content->glyphs[index];

    *entry = (struct user_glyph){.glyph = *glyph, .from_file = from_file};
    snprintf(entry->name, sizeof entry->name, "%s", name);
    content->glyph_count = MAX(content->glyph_count, index + 1);
    store_invalidate_rows(content);
}

static void drop(struct content *content, size_t index)
{
    struct user_glyph *entry = &content->glyphs[index];

    content->glyph_count--;
    memmove(entry, entry + 1, (content->glyph_count - index) * sizeof *entry);
    store_invalidate_rows(content);
}

static int refuse_from_file(const char *name, struct problem *problem)
{
    return problem_set(problem, EPERM, NULL,
                       "glyph \"%s\" comes from the configuration file; change it there, or use "
                       "another name",
                       name);
}

static int check(const struct content *content, struct edit *edit, UNUSED size_t count,
                 UNUSED usec_t now, struct problem *problem)
{
    const struct user_glyph *old = glyphs_find(content, edit->name);
    struct glyph glyph;

    if (old && old->from_file)
        return refuse_from_file(edit->name, problem);
    if (!edit->value)
        return glyphs_get(content, edit->name, &old, problem) ?: 1;
    if (!old && content->glyph_count >= QUOTA_GLYPHS)
        return problem_set(problem, EDQUOT, NULL, "at the limit of %d glyphs; remove one first",
                           QUOTA_GLYPHS);
    if (glyph_from_json(&glyph, edit->value, problem) < 0)
        return -EINVAL;
    return !old || !glyph_equal(&old->glyph, &glyph);
}

static int apply(struct content *content, const struct edit *edit, UNUSED size_t count,
                 UNUSED usec_t now, struct problem *problem)
{
    size_t index = index_of(content, edit->name);
    bool is_new = index == content->glyph_count;
    struct glyph glyph;

    if (reserve(content, 1) < 0)
        return problem_no_memory(problem);
    if (edit->value && glyph_from_json(&glyph, edit->value, problem) == 0)
        store(content, edit->name, &glyph, false);
    else
        drop(content, index);
    content_changed(content, CHANGED_LISTS);
    return is_new;
}

const struct section_ops glyphs_section = {check, apply};

static void note_superseded(struct content *content, const char *name)
{
    log_notice("glyph \"%s\" from the configuration file takes the place of the one sent to lcdd",
               name);
    content_changed(content, CHANGED_SAVED);
}

int glyphs_set_from_file(struct content *content, json_t *definitions, struct problem *problem)
{
    const char *name;
    json_t *rows;

    if (reserve(content, json_object_size(definitions)) < 0)
        return problem_no_memory(problem);
    for (size_t i = content->glyph_count; i-- > 0;)
        if (content->glyphs[i].from_file)
            drop(content, i);
    json_object_foreach (definitions, name, rows) {
        struct glyph glyph;
        if (glyph_from_json(&glyph, rows, problem) < 0)
            return -EINVAL;
        if (glyphs_find(content, name))
            note_superseded(content, name);
        store(content, name, &glyph, true);
    }
    content_changed(content, CHANGED_LISTS);
    return 0;
}

int glyphs_restore(struct content *content, const char *name, const struct glyph *glyph)
{
    if (glyphs_find(content, name)) {
        note_superseded(content, name);
        return 0;
    }
    if (reserve(content, 1) < 0)
        return -ENOMEM;
    store(content, name, glyph, false);
    return 0;
}

#include "state/snapshot.h"

#include <errno.h>
#include <stdio.h>

#include "base/words.h"
#include "content/fields.h"
#include "content/glyph_json.h"
#include "content/glyphs.h"
#include "content/messages.h"
#include "content/pages.h"
#include "content/variables.h"

static const char *const section_names[SECTION_COUNT] = {"pages", "messages", "glyphs", "vars"};
static const struct range any_time = {0, 1e12};

static bool is_stored(const struct page *page)
{
    return page->kind == PAGE_FROM_API || page->sticky;
}

static bool list_has_ttl(const struct page_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        if (is_stored(list->items[i]) && list->items[i]->ttl != USEC_NEVER)
            return true;
    return false;
}

bool snapshot_has_ttl(const struct content *content)
{
    return list_has_ttl(&content->pages) || list_has_ttl(&content->messages);
}

static json_t *entry_of(const struct page *page, usec_t now)
{
    usec_t left = page->is_stale ? 0 : usec_sub(page->expires, now);

    return json_pack("{so so}", "page", page_to_json(page), "ttl_left",
                     time_to_json(page->ttl == USEC_NEVER ? USEC_NEVER : left, USEC_PER_SEC));
}

static json_t *take_list(const struct page_list *list, usec_t now)
{
    json_auto_t *entries = json_object();

    for (size_t i = 0; i < list->count; i++) {
        const struct page *page = list->items[i];
        if (is_stored(page) && json_object_set_new(entries, page->name, entry_of(page, now)) < 0)
            return NULL;
    }
    return TAKE_PTR(entries);
}

static json_t *take_glyphs(const struct content *content)
{
    json_auto_t *entries = json_object();

    for (size_t i = 0; i < content->glyph_count; i++) {
        const struct user_glyph *entry = &content->glyphs[i];
        if (!entry->from_file &&
            json_object_set_new(entries, entry->name, glyph_to_json(&entry->glyph)) < 0)
            return NULL;
    }
    return TAKE_PTR(entries);
}

static int apply_edit(json_t *snapshot, const struct edit *edit, usec_t now)
{
    json_t *section = json_object_get(snapshot, section_names[edit->section]);

    if (!edit->name)
        return json_object_clear(section);
    if (edit->page)
        return json_object_set_new(section, edit->name, entry_of(edit->page, now));
    if (edit->value)
        return json_object_set(section, edit->name, edit->value);
    json_object_del(section, edit->name);
    return 0;
}

json_t *snapshot_take(const struct content *content, const struct edit *edits, size_t edit_count,
                      const struct moment *moment)
{
    // clang-format off
    json_auto_t *snapshot = json_pack("{si s{so so ss} sI so so so so}",
        "version", SNAPSHOT_VERSION,
        "saved",
            "wall", time_to_json(moment->wall, USEC_PER_SEC),
            "uptime", time_to_json(moment->uptime, USEC_PER_SEC),
            "boot", moment->boot_id,
        "last_message_id", (json_int_t)content->last_message_id,
        "pages", take_list(&content->pages, moment->now),
        "messages", take_list(&content->messages, moment->now),
        "glyphs", take_glyphs(content),
        "vars", json_copy(values_variables(content->values)));
    // clang-format on

    for (size_t i = 0; snapshot && i < edit_count; i++)
        if (apply_edit(snapshot, &edits[i], moment->now) < 0)
            return NULL;
    return TAKE_PTR(snapshot);
}

/* The file is gone through twice: first to check all of it, and only then to add it. */
struct restore {
    struct content *content;
    bool is_rehearsal;
    usec_t now, age;
    struct problem *problem;
};

/* Within one boot the uptime is exact. Across boots there is only the wall clock, and a board
 * without one starts in the past: then no time counts as gone. */
static int read_age(struct restore *restore, const json_t *saved, const struct moment *moment)
{
    usec_t wall = moment->wall, uptime = moment->uptime;
    const char *boot_id = "";

    if (field_time(saved, "wall", USEC_PER_SEC, any_time, &wall, restore->problem) < 0 ||
        field_time(saved, "uptime", USEC_PER_SEC, any_time, &uptime, restore->problem) < 0 ||
        field_string(saved, "boot", &boot_id, restore->problem) < 0)
        return -EINVAL;
    bool same_boot = boot_id[0] && streq(boot_id, moment->boot_id);
    restore->age = same_boot ? usec_sub(moment->uptime, uptime) : usec_sub(moment->wall, wall);
    return 0;
}

static int restore_entry(struct restore *restore, const char *name, json_t *entry,
                         enum page_kind kind)
{
    CLEANUP(page_freep) struct page *page = NULL;
    usec_t left = USEC_NEVER;

    int r = page_from_json(&page, json_object_get(entry, "page"), kind, restore->problem);
    if (r == 0)
        r = field_time(entry, "ttl_left", USEC_PER_SEC, any_time, &left, restore->problem);
    if (r < 0 || restore->is_rehearsal)
        return r;
    snprintf(page->name, sizeof page->name, "%s", name);
    if (page->ttl != USEC_NEVER)
        page->expires = restore->now + usec_sub(MIN(left, page->ttl), restore->age);
    if (kind == PAGE_MESSAGE)
        return messages_restore(restore->content, TAKE_PTR(page));
    return pages_restore(restore->content, TAKE_PTR(page));
}

static int restore_page(struct restore *restore, const char *name, json_t *entry)
{
    return restore_entry(restore, name, entry, PAGE_FROM_API);
}

static int restore_message(struct restore *restore, const char *id, json_t *entry)
{
    enum { MOST_DIGITS = 15 };

    if (id[strspn(id, "0123456789")] || id[0] == '0' || strlen(id) > MOST_DIGITS)
        return problem_set(restore->problem, EINVAL, NULL, "a message's id must be a number");
    return restore_entry(restore, id, entry, PAGE_MESSAGE);
}

static int restore_glyph(struct restore *restore, const char *name, json_t *rows)
{
    struct glyph glyph;
    int r = glyph_from_json(&glyph, rows, restore->problem);

    return r < 0 || restore->is_rehearsal ? r : glyphs_restore(restore->content, name, &glyph);
}

static int restore_variable(struct restore *restore, const char *name, json_t *value)
{
    if (!restore->is_rehearsal)
        return variables_restore(restore->content, name, value);

    /* A source that has since taken the name is no reason to lose the variable. */
    int r = values_check_variable(restore->content->values, name, value, restore->problem);
    return r == -EPERM ? 0 : r;
}

static int restore_section(struct restore *restore, const json_t *snapshot, enum section section)
{
    static int (*const restorers[SECTION_COUNT])(struct restore *, const char *, json_t *) = {
        restore_page, restore_message, restore_glyph, restore_variable};
    json_t *entries = json_object_get(snapshot, section_names[section]), *entry;
    const char *name;

    if (!json_is_object(entries))
        return problem_set(restore->problem, EINVAL, section_names[section], "it is missing");
    json_object_foreach (entries, name, entry) {
        int r = name_check(name, NULL, restore->problem);
        if (r == 0)
            r = restorers[section](restore, name, entry);
        if (r < 0) {
            problem_nest(restore->problem, "%s.%s", section_names[section], name);
            return r;
        }
    }
    return 0;
}

static int restore_sections(struct restore *restore, const json_t *snapshot)
{
    int r = 0;

    for (enum section section = 0; r == 0 && section < SECTION_COUNT; section++)
        r = restore_section(restore, snapshot, section);
    return r;
}

static int check_version(const json_t *snapshot, struct problem *problem)
{
    json_int_t version = json_integer_value(json_object_get(snapshot, "version"));

    if (version < 1)
        return problem_set(problem, EBADMSG, NULL, "it has no version");
    if (version > SNAPSHOT_VERSION)
        return problem_set(problem, EPROTONOSUPPORT, NULL,
                           "it has version %lld, from a newer lcdd; this one reads up to %d",
                           (long long)version, SNAPSHOT_VERSION);
    return 0;
}

int snapshot_restore(struct content *content, const char *text, size_t size,
                     const struct moment *moment, struct problem *problem)
{
    struct restore restore = {content, .is_rehearsal = true, moment->now, .problem = problem};
    json_error_t error;
    json_auto_t *snapshot = json_loadb(text, size, 0, &error);
    double last_id = 0;

    if (!snapshot)
        return problem_set(problem, EBADMSG, NULL, "line %d: %s", error.line, error.text);
    int r = check_version(snapshot, problem);
    if (r < 0)
        return r;

    r = field_number(snapshot, "last_message_id", (struct range){0, 1e15}, &last_id, problem);
    if (r == 0)
        r = read_age(&restore, json_object_get(snapshot, "saved"), moment);
    if (r == 0)
        r = restore_sections(&restore, snapshot);
    if (r < 0 && r != -ENOMEM)
        return problem_set(problem, EBADMSG, NULL, "%s: %s", problem->field, problem->detail);

    restore.is_rehearsal = false;
    content->last_message_id = (uint64_t)last_id;
    if (r < 0 || restore_sections(&restore, snapshot) < 0)
        return problem_no_memory(problem);
    return 0;
}

#include "state/restore.h"

#include <errno.h>
#include <stdio.h>

#include "base/log.h"
#include "base/words.h"
#include "content/alerts/alerts.h"
#include "content/glyphs.h"
#include "content/json_fields.h"
#include "content/messages.h"
#include "content/pages.h"
#include "content/variables.h"

struct restore {
    struct content *content;
    usec_t now, age;
    struct problem *problem;
    int left_out;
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
    CLEANUP(page_def_unrefp) struct page_def *def = NULL;
    usec_t left = USEC_NEVER;

    int r = page_def_from_json(&def, json_object_get(entry, "page"), kind, restore->problem);
    if (r == 0)
        r = field_time(entry, "ttl_left", USEC_PER_SEC, any_time, &left, restore->problem);
    if (r < 0)
        return r;
    snprintf(def->name, sizeof def->name, "%s", name);
    struct page *page = page_new(TAKE_PTR(def));
    if (!page)
        return -ENOMEM;
    if (page->def->ttl != USEC_NEVER)
        page->expires = restore->now + usec_sub(MIN(left, page->def->ttl), restore->age);
    if (kind == PAGE_MESSAGE)
        return messages_restore(restore->content, page);
    return pages_restore(restore->content, page);
}

static int restore_page(struct restore *restore, const char *name, json_t *entry)
{
    return restore_entry(restore, name, entry, PAGE_FROM_API);
}

static int restore_message(struct restore *restore, const char *id, json_t *entry)
{
    enum { MOST_DIGITS = 15 };

    if (!is_made_of(id, DIGITS) || id[0] == '0' || strlen(id) > MOST_DIGITS)
        return problem_set(restore->problem, EINVAL, NULL, "a message's id must be a number");
    messages_skip_ids(restore->content, strtoull(id, NULL, 10));
    return restore_entry(restore, id, entry, PAGE_MESSAGE);
}

static int restore_glyph(struct restore *restore, const char *name, json_t *rows)
{
    struct glyph glyph;
    int r = glyph_from_json(&glyph, rows, restore->problem);

    return r < 0 ? r : glyphs_restore(restore->content, name, &glyph);
}

static int restore_variable(struct restore *restore, const char *name, json_t *value)
{
    /* A source that has since taken the name is no reason to lose the variable. */
    int r = values_check_variable(content_values(restore->content), name, value, restore->problem);
    return r < 0 && r != -EPERM ? r : variables_restore(restore->content, name, value);
}

static int restore_alert(struct restore *restore, const char *key, json_t *entry)
{
    return alerts_restore(restore->content, key, entry, restore->now, restore->age,
                          restore->problem);
}

/* Only a lack of memory stops the rest. */
static int pass_over(struct restore *restore, int error, const char *where)
{
    if (error >= 0 || error == -ENOMEM)
        return MIN(error, 0);
    problem_nest(restore->problem, "%s", where);
    log_warning("the state file's %s is left out: %s", restore->problem->field,
                restore->problem->detail);
    restore->left_out++;
    return 0;
}

static int restore_section(struct restore *restore, const json_t *snapshot, enum section section)
{
    static int (*const restorers[SECTION_COUNT])(struct restore *, const char *, json_t *) = {
        restore_page, restore_message, restore_glyph, restore_variable, restore_alert};
    const char *section_name = snapshot_section_names[section], *name;
    json_t *entries = json_object_get(snapshot, section_name), *entry;

    if (!json_is_object(entries))
        return pass_over(restore, problem_set(restore->problem, EINVAL, NULL, "it is no object"),
                         section_name);
    json_object_foreach (entries, name, entry) {
        char where[sizeof restore->problem->field];
        int r =
            name_check(name, NULL, restore->problem) ?: restorers[section](restore, name, entry);

        snprintf(where, sizeof where, "%s.%.70s", section_name, name);
        if (pass_over(restore, r, where) < 0)
            return -ENOMEM;
    }
    return 0;
}

static int read_last_id(struct restore *restore, const json_t *snapshot)
{
    double last_id = 0;
    int r = field_number(snapshot, "last_message_id", (struct range){0, 1e15}, &last_id,
                         restore->problem);

    messages_skip_ids(restore->content, (uint64_t)last_id);
    return r;
}

/* Entries have only gained fields that may be absent, so an earlier version lacks just sections. */
static int migrate(json_t *snapshot)
{
    static const json_int_t first_versions[SECTION_COUNT] = {1, 1, 1, 1, 2};
    json_int_t version = json_integer_value(json_object_get(snapshot, "version"));

    for (enum section section = 0; section < SECTION_COUNT; section++)
        if (version < first_versions[section] &&
            json_object_set_new(snapshot, snapshot_section_names[section], json_object()) < 0)
            return -ENOMEM;
    return 0;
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

int restore_snapshot(struct content *content, const char *text, size_t size,
                     const struct moment *moment, struct problem *problem)
{
    struct restore restore = {content, moment->now, .problem = problem};
    json_error_t error;
    json_auto_t *snapshot = json_loadb(text, size, 0, &error);

    if (!snapshot)
        return problem_set(problem, EBADMSG, NULL, "line %d: %s", error.line, error.text);
    int r = check_version(snapshot, problem);
    if (r < 0)
        return r;

    pass_over(&restore, read_last_id(&restore, snapshot), "head");
    pass_over(&restore, read_age(&restore, json_object_get(snapshot, "saved"), moment), "saved");
    r = migrate(snapshot);
    for (enum section section = 0; r == 0 && section < SECTION_COUNT; section++)
        r = restore_section(&restore, snapshot, section);
    return r < 0 ? problem_no_memory(problem) : restore.left_out;
}

#include "content/alerts/alert_pages.h"

#include <errno.h>
#include <search.h>

#include "base/words.h"
#include "content/alerts/alert_rows.h"
#include "content/pages.h"
#include "content/store.h"

struct alert_group {
    char page_name[QUOTA_NAME_LENGTH + 1]; /* first, so that a group compares as this */
    struct alert_list members;             /* the critical ones first, and then the newest */
    size_t count;
    struct page *page; /* NULL until the first update */
    bool has_changed, has_news;
    LIST_ENTRY(alert_group) link;
};

static struct alert_group *find_group(const struct alerts *alerts, const char *page_name)
{
    struct alert_group **node = tfind(page_name, &alerts->groups, compare_names);

    return node ? *node : NULL;
}

static struct alert_group *group_for(struct alerts *alerts, const char *alert_name)
{
    struct alert_group wanted = {0};

    alert_identify(wanted.page_name, ALERT_PAGE_PREFIX, alert_name);

    struct alert_group *group = find_group(alerts, wanted.page_name);
    if (group || !(group = malloc(sizeof *group)))
        return group;
    *group = wanted;
    TAILQ_INIT(&group->members);
    if (!tsearch(group, &alerts->groups, compare_names))
        free(TAKE_PTR(group));
    return group;
}

static void note_change(struct alerts *alerts, struct alert_group *group)
{
    if (!TAKE(group->has_changed, true))
        LIST_INSERT_HEAD(&alerts->changed_groups, group, link);
}

/* Those of one request are as old as each other, and keep their order. */
static bool goes_before(const struct alert *alert, const struct alert *other)
{
    if (alert->report.priority != other->report.priority)
        return alert->report.priority > other->report.priority;
    return alert->since > other->since;
}

int alert_pages_join(struct alerts *alerts, struct alert *alert, bool is_news)
{
    struct alert_group *group = alert->group = group_for(alerts, alert->report.name);

    if (!group)
        return -ENOMEM;

    struct alert *next = TAILQ_FIRST(&group->members);
    while (next && !goes_before(alert, next))
        next = TAILQ_NEXT(next, in_group);
    if (next)
        TAILQ_INSERT_BEFORE(next, alert, in_group);
    else
        TAILQ_INSERT_TAIL(&group->members, alert, in_group);
    group->count++;
    group->has_news |= is_news;
    note_change(alerts, group);
    return 0;
}

void alert_pages_leave(struct alerts *alerts, struct alert *alert)
{
    struct alert_group *group = TAKE_PTR(alert->group);

    if (!group)
        return;
    TAILQ_REMOVE(&group->members, alert, in_group);
    group->count--;
    note_change(alerts, group);
}

static struct page *make_page(const struct alert_group *group, const struct content *content)
{
    const struct alert_report *listed[MOST_ALERTS_LISTED];
    const struct alert *alert = TAILQ_FIRST(&group->members);
    enum priority priority = alert->report.priority;
    const char *color = content->alerts->colors[priority];
    struct page *page;
    struct problem problem;

    for (size_t i = 0; alert && i < ARRAY_SIZE(listed); alert = TAILQ_NEXT(alert, in_group))
        listed[i++] = &alert->report;

    json_auto_t *fields =
        json_pack("{so ss ss*}", "lines", alert_rows(listed, group->count, content->size),
                  "priority", priority_names[priority], "color", color[0] ? color : NULL);
    if (!fields || page_from_json(&page, fields, PAGE_FROM_ALERTS, &problem) < 0)
        return NULL;
    memcpy(page->name, group->page_name, sizeof page->name);
    /* Alerts have a limit of their own, and must neither use up that on content nor fail at it. */
    page->bytes = 0;
    return page;
}

static int update_page(struct alert_group *group, struct content *content)
{
    CLEANUP(page_freep) struct page *page = make_page(group, content);

    if (!page || pages_set_alert_page(content, group->page, page) < 0)
        return -ENOMEM;
    group->page = TAKE_PTR(page);
    if (TAKE(group->has_news, false))
        scheduler_announce(content->scheduler, group->page);
    return 0;
}

static void remove_group(struct alerts *alerts, struct alert_group *group, struct content *content)
{
    LIST_REMOVE(group, link);
    if (group->page)
        pages_set_alert_page(content, group->page, NULL);
    tdelete(group, &alerts->groups, compare_names);
    free(group);
}

static void update_those_of(enum priority priority, struct content *content)
{
    struct alerts *alerts = content->alerts;

    for (struct alert_group *next = LIST_FIRST(&alerts->changed_groups); next;) {
        struct alert_group *group = TAKE(next, LIST_NEXT(next, link));
        const struct alert *first = TAILQ_FIRST(&group->members);

        if (!first) {
            remove_group(alerts, group, content);
        } else if (first->report.priority == priority && update_page(group, content) == 0) {
            LIST_REMOVE(group, link);
            group->has_changed = false;
        }
    }
}

void alert_pages_update(struct content *content)
{
    /* What is announced last shows first. */
    update_those_of(PRIORITY_NORMAL, content);
    update_those_of(PRIORITY_HIGH, content);
}

void alert_pages_update_all(struct content *content)
{
    struct alerts *alerts = content->alerts;
    struct alert *alert;

    alerts->laid_out_for = content->size;
    TAILQ_FOREACH (alert, &alerts->all, by_arrival)
        if (alert->group)
            note_change(alerts, alert->group);
    alert_pages_update(content);
}

const struct alert_list *alert_pages_members(const struct alerts *alerts, const struct page *page)
{
    const struct alert_group *group = find_group(alerts, page->name);

    return group ? &group->members : NULL;
}

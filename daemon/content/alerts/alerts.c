#include "content/alerts/alerts.h"

#include <errno.h>
#include <search.h>
#include <stdio.h>

#include "base/log.h"
#include "base/words.h"
#include "content/alerts/alert_pages.h"
#include "content/store.h"

static struct alert *find(const struct alerts *alerts, const char *key)
{
    struct alert **node = tfind(key, &alerts->by_key, compare_names);

    return node ? *node : NULL;
}

const struct alert *alerts_find(const struct content *content, const char *key)
{
    return find(content->alerts, key);
}

const struct alert_list *alerts_all(const struct content *content)
{
    return &content->alerts->all;
}

const struct alert_list *alerts_on_page(const struct content *content, const struct page *page)
{
    return alert_pages_members(content->alerts, page);
}

struct alert_counts alerts_count(const struct content *content)
{
    return content->alerts->counts;
}

usec_t alerts_lifetime(const struct content *content)
{
    return content->alerts->lifetime;
}

static void set_lifetime(struct content *content, usec_t lifetime)
{
    struct alerts *alerts = content->alerts;
    usec_t before = TAKE(alerts->lifetime, lifetime);
    struct alert *alert;

    TAILQ_FOREACH (alert, &alerts->expiring, by_expiry)
        alert->expires = usec_sub(alert->expires + lifetime, before);
    if (lifetime != before && !TAILQ_EMPTY(&alerts->expiring))
        content_changed(content, CHANGED_STORED);
}

void alerts_configure(struct content *content, const struct alert_settings *settings)
{
    char(*colors)[COLOR_TEXT_SIZE] = content->alerts->colors;

    set_lifetime(content, settings->lifetime);
    snprintf(colors[PRIORITY_NORMAL], COLOR_TEXT_SIZE, "%s", settings->color ?: "");
    snprintf(colors[PRIORITY_HIGH], COLOR_TEXT_SIZE, "%s", settings->critical_color ?: "");
    alert_pages_update_all(content);
}

/* All have one lifetime, so only a restored alert has to look far for its place. */
static void set_expiry(struct alerts *alerts, struct alert *alert, usec_t expires)
{
    if (alert->expires != USEC_NEVER)
        TAILQ_REMOVE(&alerts->expiring, alert, by_expiry);
    alert->expires = expires;
    alert->report.is_repeated = expires != USEC_NEVER;
    if (expires == USEC_NEVER)
        return;

    struct alert *sooner = TAILQ_LAST(&alerts->expiring, alert_list);
    while (sooner && sooner->expires > expires)
        sooner = TAILQ_PREV(sooner, alert_list, by_expiry);
    if (sooner)
        TAILQ_INSERT_AFTER(&alerts->expiring, sooner, alert, by_expiry);
    else
        TAILQ_INSERT_HEAD(&alerts->expiring, alert, by_expiry);
}

static void end(struct alerts *alerts, struct alert *alert)
{
    alert_pages_leave(alerts, alert);
    set_expiry(alerts, alert, USEC_NEVER);
    TAILQ_REMOVE(&alerts->all, alert, by_arrival);
    tdelete(alert, &alerts->by_key, compare_names);
    alerts->counts.firing--;
    alerts->counts.acknowledged -= alert->is_acknowledged;
    alerts->have_changed = true;
    alert_free(alert);
}

/* An alert that has nothing but its key so far. */
static struct alert *begin(struct alerts *alerts, const char key[QUOTA_NAME_LENGTH + 1])
{
    CLEANUP(alert_freep) struct alert *alert = malloc(sizeof *alert);

    if (!alert)
        return NULL;
    *alert = (struct alert){.expires = USEC_NEVER};
    memcpy(alert->report.key, key, sizeof alert->report.key);
    if (!tsearch(alert, &alerts->by_key, compare_names))
        return NULL;
    TAILQ_INSERT_TAIL(&alerts->all, alert, by_arrival);
    alerts->counts.firing++;
    return TAKE_PTR(alert);
}

/* Makes the alert of that key as `wanted` is, and takes its texts. */
static int put(struct alerts *alerts, struct alert *wanted, bool is_quiet)
{
    struct alert *old = find(alerts, wanted->report.key);
    struct alert *alert = old ?: begin(alerts, wanted->report.key);

    if (!alert)
        return -ENOMEM;
    set_expiry(alerts, alert, wanted->expires);
    if (old && alert_equal(old, wanted))
        return 0;

    bool is_news = !is_quiet && (!old || wanted->report.priority > old->report.priority);
    alert_pages_leave(alerts, alert);
    alert_report_clear(&alert->report);
    alert->report = TAKE(wanted->report, (struct alert_report){0});
    alert->since = wanted->since;
    alerts->counts.acknowledged += wanted->is_acknowledged - alert->is_acknowledged;
    alert->is_acknowledged = wanted->is_acknowledged;
    alerts->have_changed = true;
    return alert->is_acknowledged ? 0 : alert_pages_join(alerts, alert, is_news);
}

static void push_out_those_of(enum priority priority, struct alerts *alerts)
{
    for (struct alert *next = TAILQ_FIRST(&alerts->all);
         next && alerts->counts.firing > QUOTA_ALERTS;) {
        struct alert *alert = TAKE(next, TAILQ_NEXT(next, by_arrival));

        if (alert->report.priority != priority)
            continue;
        if (!TAKE(alerts->are_full, true))
            log_warning("at the limit of %d alerts; the oldest of the lowest priority give way",
                        QUOTA_ALERTS);
        alerts->counts.pushed_out++;
        end(alerts, alert);
    }
}

/* After all the changes of one request, so that its resolutions make room for its new alerts. */
static void settle(struct content *content)
{
    struct alerts *alerts = content->alerts;

    push_out_those_of(PRIORITY_NORMAL, alerts);
    push_out_those_of(PRIORITY_HIGH, alerts);
    alerts->are_full &= alerts->counts.firing == QUOTA_ALERTS;
    alert_pages_update(content);
    if (!TAKE(alerts->have_changed, false))
        return;
    values_set_alert_count(content->values, alerts->counts.firing);
    content_changed(content, CHANGED_ALERTS);
}

/* A repeat of an alert that has no lifetime changes nothing on disk. */
static int check(const struct content *content, struct edit *edits, size_t count, usec_t now,
                 struct problem *problem)
{
    for (const struct edit *edit = edits; edit < edits + count; edit++) {
        const struct alert *old = find(content->alerts, edit->name);
        json_auto_t *stored = old ? alert_to_json(old, now) : NULL;

        if (old && !stored)
            return problem_no_memory(problem);
        if ((old || edit->value) && !json_equal(stored, edit->value))
            return 1;
    }
    return 0;
}

static int apply_one(struct alerts *alerts, const struct edit *edit, usec_t now,
                     struct problem *problem)
{
    CLEANUP(alert_freep) struct alert *wanted = NULL;

    if (!edit->value) {
        struct alert *alert = find(alerts, edit->name);
        if (alert)
            end(alerts, alert);
        return 0;
    }

    int r = alert_from_json(&wanted, edit->name, edit->value, now, problem);
    return r == 0 && put(alerts, wanted, false) < 0 ? problem_no_memory(problem) : r;
}

static int apply(struct content *content, const struct edit *edits, size_t count, usec_t now,
                 struct problem *problem)
{
    int r = 0;

    for (size_t i = 0; r == 0 && i < count; i++)
        r = apply_one(content->alerts, &edits[i], now, problem);
    settle(content);
    return r;
}

const struct section_ops alerts_section = {check, apply};

int alerts_restore(struct content *content, const char *key, const json_t *json, usec_t now,
                   usec_t age, struct problem *problem)
{
    CLEANUP(alert_freep) struct alert *alert = NULL;
    int r = alert_from_json(&alert, key, json, now, problem);

    if (r < 0)
        return r;
    if (alert->report.is_repeated)
        alert->expires = now + MIN(usec_sub(alert->expires - now, age), content->alerts->lifetime);
    r = put(content->alerts, alert, true);
    settle(content);
    return r;
}

usec_t alerts_update(struct content *content, usec_t now)
{
    struct alerts *alerts = content->alerts;
    struct alert *soonest;

    if (!size_equal(alerts->laid_out_for, content->size))
        alert_pages_update_all(content);
    while ((soonest = TAILQ_FIRST(&alerts->expiring)) && soonest->expires <= now)
        end(alerts, soonest);
    if (alerts->have_changed) {
        settle(content);
        content_changed(content, CHANGED_STORED);
    }
    return soonest ? soonest->expires : USEC_NEVER;
}

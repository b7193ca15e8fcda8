#include "api/hooks/news.h"

#include <stdio.h>

/* A message holds the glass until all of it has shown. With the title, these are two screenfuls of
 * four rows. */
static const struct extent title_extent = {1, 100}, body_extent = {7, LONGEST_EXCERPT};

static int make_room(struct news *news)
{
    size_t count = news->alert_count;

    /* It is full at each power of two. */
    if (count & (count - 1))
        return 0;

    struct alert_report *alerts = reallocarray(news->alerts, MAX(2 * count, 1), sizeof *alerts);
    if (!alerts)
        return -1;
    news->alerts = alerts;
    return 0;
}

int news_add_alert(struct news *news, const struct alert_draft *draft, struct problem *problem)
{
    if (make_room(news) < 0)
        return problem_no_memory(problem);

    struct alert_report *report = &news->alerts[news->alert_count++];
    *report = (struct alert_report){
        .name = markup_strip(draft->name, MARKUP_NONE, (struct extent){1, ALERT_NAME_LENGTH}),
        .where = markup_strip(draft->where, MARKUP_NONE, (struct extent){1, ALERT_WHERE_LENGTH}),
        .summary =
            markup_strip(draft->summary, draft->markup, (struct extent){1, ALERT_SUMMARY_LENGTH}),
        .priority = draft->is_critical ? PRIORITY_HIGH : PRIORITY_NORMAL,
        .is_repeated = draft->is_repeated,
        .is_resolved = draft->is_resolved,
    };
    alert_identify(report->key, draft->key_prefix, draft->identity);
    if (report->name && !report->name[0]) {
        free(report->name);
        report->name = strdup("Alert");
    }
    return report->name && report->where && report->summary ? 0 : problem_no_memory(problem);
}

int news_set_message(struct news *news, const char *title, const char *body, enum markup markup,
                     struct problem *problem)
{
    free(news->title);
    free(news->body);
    news->priority = PRIORITY_NORMAL;
    news->title = markup_strip(title, markup, title_extent);
    news->body = markup_strip(body, markup, body_extent);
    if (!news->title || !news->body)
        return problem_no_memory(problem);
    if (streq(news->title, news->body))
        news->body[0] = '\0';
    return 0;
}

bool news_has_message(const struct news *news)
{
    return news->title && (news->title[0] || news->body[0]);
}

int news_make_message(const struct news *news, struct page **message, struct problem *problem)
{
    json_auto_t *fields = json_pack("{ss++ ss}", "text", news->title, news->title[0] ? "\n" : "",
                                    news->body, "priority", priority_names[news->priority]);
    int r = fields ? page_from_json(message, fields, PAGE_MESSAGE, problem)
                   : problem_no_memory(problem);

    if (r < 0)
        return r;

    (*message)->is_from_hook = true;
    return 0;
}

json_t *news_echo(const struct news *news, json_t *reply)
{
    if (json_object_update(reply, news->echo) < 0)
        json_decref(TAKE_PTR(reply));
    return reply;
}

void news_clear(struct news *news)
{
    for (size_t i = 0; i < news->alert_count; i++)
        alert_report_clear(&news->alerts[i]);
    free(news->alerts);
    free(news->title);
    free(news->body);
    json_decref(news->echo);
}

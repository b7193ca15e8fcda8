#include "api/hooks/hook_result.h"

#include <stdio.h>

/* A message holds the glass until all of it has shown. With the title, these are two screenfuls of
 * four rows. */
static const struct extent title_extent = {1, 100}, body_extent = {7, LONGEST_EXCERPT};

static int make_room(struct hook_result *result)
{
    size_t count = result->alert_count;

    /* The array doubles, so it is full whenever the count is a power of two. */
    if (count & (count - 1))
        return 0;

    struct alert_report *alerts = reallocarray(result->alerts, MAX(2 * count, 1), sizeof *alerts);
    if (!alerts)
        return -1;
    result->alerts = alerts;
    return 0;
}

int hook_result_add_alert(struct hook_result *result, const struct alert_draft *draft,
                          struct problem *problem)
{
    if (make_room(result) < 0)
        return problem_no_memory(problem);

    struct alert_report *report = &result->alerts[result->alert_count++];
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

int hook_result_set_message(struct hook_result *result, const char *title, const char *body,
                            enum markup markup, struct problem *problem)
{
    free(result->title);
    free(result->body);
    result->priority = PRIORITY_NORMAL;
    result->title = markup_strip(title, markup, title_extent);
    result->body = markup_strip(body, markup, body_extent);
    if (!result->title || !result->body)
        return problem_no_memory(problem);
    if (streq(result->title, result->body))
        result->body[0] = '\0';
    return 0;
}

bool hook_result_has_message(const struct hook_result *result)
{
    return result->title && (result->title[0] || result->body[0]);
}

int hook_result_make_message(const struct hook_result *result, struct page **message,
                             struct problem *problem)
{
    json_auto_t *fields =
        json_pack("{ss++ ss}", "text", result->title, result->title[0] ? "\n" : "", result->body,
                  "priority", priority_names[result->priority]);
    int r = fields ? page_from_json(message, fields, PAGE_MESSAGE, problem)
                   : problem_no_memory(problem);

    if (r < 0)
        return r;

    (*message)->is_from_hook = true;
    return 0;
}

json_t *hook_result_echo(const struct hook_result *result, json_t *reply)
{
    if (json_object_update(reply, result->echo) < 0)
        json_decref(TAKE_PTR(reply));
    return reply;
}

void hook_result_clear(struct hook_result *result)
{
    for (size_t i = 0; i < result->alert_count; i++)
        alert_report_clear(&result->alerts[i]);
    free(result->alerts);
    free(result->title);
    free(result->body);
    json_decref(result->echo);
}

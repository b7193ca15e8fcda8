/* ntfy's publishing protocol, less its GET, which an image on any web page could trigger. */
#include <inttypes.h>
#include <stdio.h>

#include "api/hooks/hook.h"
#include "api/hooks/ntfy_fields.h"
#include "api/hooks/ntfy_senders.h"

enum { DEFAULT_PRIORITY = 3 };

static int add_sequence(const struct notification *notification, const char *id, bool is_over,
                        struct news *news, struct problem *problem)
{
    /* No topic has a dot. */
    json_auto_t *identity = json_sprintf("%s.%s", notification->topic, id);

    if (!identity)
        return problem_no_memory(problem);

    struct alert_draft draft = {
        .key_prefix = "ntfy-",
        .identity = json_string_value(identity),
        .name = notification->title ?: notification->topic,
        .summary = notification->message,
        .markup = notification->markup,
        .is_critical = notification->is_urgent,
        .is_resolved = is_over,
    };
    return news_add_alert(news, &draft, problem);
}

static int add_notification(const struct notification *notification, struct news *news,
                            struct problem *problem)
{
    int r = ntfy_senders_read(notification, news, problem);

    /* What looks like a resolution may be a script's "Backup: done", with a tick. */
    if (r < 0 || (news->alert_count > 0 && !news->alerts[0].is_resolved))
        return r;
    /* For want of any words, ntfy's own. */
    const char *body = notification->message ?: notification->title ? "" : "triggered";
    return news_set_message(news, notification->title, body, notification->markup, problem);
}

static json_t *cut_name(const char *name)
{
    AUTO_FREE char *cut = markup_strip(name, MARKUP_NONE, (struct extent){1, QUOTA_NAME_LENGTH});

    return json_string(cut);
}

static int read_request(const struct request *request, struct news *news, struct problem *problem)
{
    json_auto_t *fields = NULL;
    bool ends_sequence;
    int r = ntfy_fields_read(request, &fields, &ends_sequence, problem);

    if (r < 0)
        return r;

    int priority = json_integer_value(json_object_get(fields, "priority")) ?: DEFAULT_PRIORITY;
    const char *id = payload_text(fields, "sequence_id");
    struct notification notification = {
        .topic = payload_text(fields, "topic"),
        .title = payload_text(fields, "title"),
        .message = payload_text(fields, "message"),
        .tags = json_object_get(fields, "tags"),
        .markup =
            json_is_true(json_object_get(fields, "markdown")) ? MARKUP_MARKDOWN : MARKUP_UNDECLARED,
        .is_urgent = priority > DEFAULT_PRIORITY,
    };
    const char *event = !ends_sequence                     ? "message"
                        : streq(request->method, "DELETE") ? "message_delete"
                                                           : "message_clear";

    r = id ? add_sequence(&notification, id, ends_sequence, news, problem)
           : add_notification(&notification, news, problem);
    if (r < 0)
        return r;
    news->priority = notification.is_urgent        ? PRIORITY_HIGH
                     : priority < DEFAULT_PRIORITY ? PRIORITY_LOW
                                                   : PRIORITY_NORMAL;
    /* The texts as they were cut, since a reply waits in memory for a slow client. */
    news->echo =
        json_pack("{ss so ss* ss si so*}", "event", event, "topic", cut_name(notification.topic),
                  "title", news->title, "message", news->body ?: news->alerts[0].summary,
                  "priority", priority, "sequence_id", id ? cut_name(id) : NULL);
    return news->echo ? 0 : problem_no_memory(problem);
}

static json_t *describe(const struct news *news, struct receipt receipt)
{
    char id[16];

    snprintf(id, sizeof id, "%012" PRIx64, receipt.wall % (UINT64_C(1) << 48));
    return news_echo(
        news, json_pack("{ss sI}", "id", id, "time", (json_int_t)(receipt.wall / USEC_PER_SEC)));
}

const struct hook hook_ntfy = {NTFY_PATH, .has_subpaths = true, .read = read_request,
                               .describe = describe};

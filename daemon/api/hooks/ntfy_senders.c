#include "api/hooks/ntfy_senders.h"

#include <stdio.h>

enum state { STATE_FIRING, STATE_WARNING, STATE_RESOLVED };

static const char netdata[] = "Netdata";

/* The first that fits counts. What stands between the two ends of a title is its subject. */
static const struct pattern {
    const char *sender, *title_start, *title_end, *tag;
    enum state state;
} patterns[] = {
    {"Uptime Kuma", "", " Down [Uptime-Kuma]", "red_circle", STATE_FIRING},
    {"Uptime Kuma", "", " Up [Uptime-Kuma]", "green_circle", STATE_RESOLVED},
    {"Healthchecks", "", " is DOWN", "red_circle", STATE_FIRING},
    {"Healthchecks", "", " is UP", "green_circle", STATE_RESOLVED},
    {"Gatus", "Gatus: ", "", "rotating_light", STATE_FIRING},
    {"Gatus", "Gatus: ", "", "x", STATE_FIRING}, /* up to version 4 */
    {"Gatus", "Gatus: ", "", "white_check_mark", STATE_RESOLVED},
    {netdata, "", "", "red_circle", STATE_FIRING},
    {netdata, "", "", "warning", STATE_WARNING},
    {netdata, "", "", "white_check_mark", STATE_RESOLVED},
};

static bool has_tag(const json_t *tags, const char *tag)
{
    for (size_t i = 0; i < json_array_size(tags); i++)
        if (streq(json_string_value(json_array_get(tags, i)) ?: "", tag))
            return true;
    return false;
}

/* Netdata's title is "HOST: ALARM". Returns the length of the host, or 0. */
static size_t netdata_host_length(const char *title)
{
    size_t length = strcspn(title, ": ");

    return after_prefix(title + length, ": ") && title[length + 2] ? length : 0;
}

/* 0 if the notification does not fit the pattern. */
static size_t subject_length(const struct pattern *pattern, const struct notification *notification)
{
    const char *subject = after_prefix(notification->title, pattern->title_start) ?: "";
    size_t length = strlen(subject), end = strlen(pattern->title_end);

    if (length <= end || !streq(subject + length - end, pattern->title_end) ||
        !has_tag(notification->tags, pattern->tag) ||
        (pattern->sender == netdata && netdata_host_length(subject) == 0))
        return 0;
    return length - end;
}

static int add_alert(const struct pattern *pattern, const struct notification *notification,
                     size_t length, struct news *news, struct problem *problem)
{
    const char *subject = notification->title + strlen(pattern->title_start);
    size_t host_length = pattern->sender == netdata ? netdata_host_length(subject) : 0;
    AUTO_FREE char *where = strndup(subject, host_length ?: length);
    AUTO_FREE char *identity = NULL;

    if (!where || asprintf(&identity, "%s/%s/%.*s", notification->topic, pattern->sender,
                           (int)length, subject) < 0) {
        identity = NULL;
        return problem_no_memory(problem);
    }

    struct alert_draft draft = {
        .key_prefix = "ntfy-",
        .identity = identity,
        .name = host_length ? subject + host_length + strlen(": ") : NEWS_DOWN,
        .where = where,
        .summary = notification->message,
        .markup = notification->markup,
        .is_critical = notification->is_urgent && pattern->state != STATE_WARNING,
        .is_resolved = pattern->state == STATE_RESOLVED,
    };
    return news_add_alert(news, &draft, problem);
}

int ntfy_senders_read(const struct notification *notification, struct news *news,
                      struct problem *problem)
{
    for (size_t i = 0; notification->title && i < ARRAY_SIZE(patterns); i++) {
        size_t length = subject_length(&patterns[i], notification);
        if (length > 0)
            return add_alert(&patterns[i], notification, length, news, problem);
    }
    return 0;
}

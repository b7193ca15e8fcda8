#include "api/api.h"

#include <errno.h>

#include "api/describe.h"
#include "base/hash.h"

const char *const event_names[EVENT_COUNT] = {"screen", "pages", "health", "alerts", "buttons"};

struct api_private {
    LIST_HEAD(, subscriber) subscribers;
    uint64_t replies[LAST_STATUS - FIRST_STATUS + 1];
    uint64_t logged_warnings[64]; /* a ring of the latest ones' hashes */
    size_t logged_warning_count;
};

int api_init(struct api *api)
{
    api->private = calloc(1, sizeof *api->private);
    return api->private ? 0 : -ENOMEM;
}

void api_clear(struct api *api)
{
    free(TAKE_PTR(api->private));
}

bool api_warned_lately(struct api *api, const char *subject, const char *warning)
{
    uint64_t key = hash_add(hash_add(0, subject, strlen(subject)), warning, strlen(warning));

    for (size_t i = 0; i < ARRAY_SIZE(api->private->logged_warnings); i++)
        if (api->private->logged_warnings[i] == key)
            return true;
    api->private->logged_warnings[api->private->logged_warning_count++ %
                                  ARRAY_SIZE(api->private->logged_warnings)] = key;
    return false;
}

uint64_t api_reply_count(const struct api *api, unsigned status)
{
    return api->private->replies[status - FIRST_STATUS];
}

void api_count_reply(struct api *api, unsigned status)
{
    if (status >= FIRST_STATUS && status <= LAST_STATUS)
        api->private->replies[status - FIRST_STATUS]++;
}

void api_subscribe(struct api *api, struct subscriber *subscriber)
{
    LIST_INSERT_HEAD(&api->private->subscribers, subscriber, link);
}

void api_unsubscribe(struct subscriber *subscriber)
{
    LIST_REMOVE(subscriber, link);
}

bool api_has_subscribers(const struct api *api)
{
    return !LIST_EMPTY(&api->private->subscribers);
}

json_t *api_event_data(struct api *api, enum event event)
{
    if (event == EVENT_SCREEN)
        return describe_screen(&api->screen);
    if (event == EVENT_ALERTS)
        return describe_alerts(api->content);
    return event == EVENT_PAGES ? describe_rotation(api->content) : describe_display(api);
}

static void publish(struct api *api, enum event event, json_t *data)
{
    struct subscriber *next = data ? LIST_FIRST(&api->private->subscribers) : NULL;

    while (next) {
        struct subscriber *subscriber = TAKE(next, LIST_NEXT(next, link));
        subscriber->on_event(subscriber->context, event, data);
    }
    json_decref(data);
}

void api_announce(struct api *api, enum event event)
{
    if (api_has_subscribers(api))
        publish(api, event, api_event_data(api, event));
}

void api_announce_button(struct api *api, const char *key, const char *action)
{
    publish(api, EVENT_BUTTONS, json_pack("{ss ss}", "key", key, "action", action));
}

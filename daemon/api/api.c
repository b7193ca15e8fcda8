#include "api/api.h"

#include "api/describe.h"

const char *const event_names[EVENT_COUNT] = {"screen", "pages", "health", "alerts", "buttons"};

void api_count_reply(struct api *api, unsigned status)
{
    if (status >= FIRST_STATUS && status <= LAST_STATUS)
        api->replies[status - FIRST_STATUS]++;
}

void api_subscribe(struct api *api, struct subscriber *subscriber)
{
    LIST_INSERT_HEAD(&api->subscribers, subscriber, link);
}

void api_unsubscribe(struct subscriber *subscriber)
{
    LIST_REMOVE(subscriber, link);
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
    struct subscriber *next = data ? LIST_FIRST(&api->subscribers) : NULL;

    while (next) {
        struct subscriber *subscriber = TAKE(next, LIST_NEXT(next, link));
        subscriber->on_event(subscriber->context, event, data);
    }
    json_decref(data);
}

void api_announce(struct api *api, enum event event)
{
    if (!LIST_EMPTY(&api->subscribers))
        publish(api, event, api_event_data(api, event));
}

void api_announce_button(struct api *api, const char *key, const char *action)
{
    publish(api, EVENT_BUTTONS, json_pack("{ss ss}", "key", key, "action", action));
}

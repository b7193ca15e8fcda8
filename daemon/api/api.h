/* What the routes and the transports share: references to the parts of the daemon, and the events
 * that clients can follow. */
#pragma once

#include <sys/queue.h>

#include "api/request.h"
#include "panel/panel.h"
#include "state/state.h"

enum event {
    EVENT_SCREEN,  /* as GET /v1/screen */
    EVENT_PAGES,   /* the pages, messages, glyphs or the pause changed */
    EVENT_HEALTH,  /* as GET /v1/display */
    EVENT_ALERTS,  /* as GET /v1/alerts */
    EVENT_BUTTONS, /* {"key", "action"} */
    EVENT_COUNT,
};
extern const char *const event_names[EVENT_COUNT];

struct subscriber {
    /* `data` is borrowed and not to be changed. The subscriber may unsubscribe itself here. */
    void (*on_event)(void *context, enum event event, json_t *data);
    void *context;
    LIST_ENTRY(subscriber) link;
};

/* What the panel was last given, and which page or message that was. */
struct shown_screen {
    struct image image;
    char page[QUOTA_NAME_LENGTH + 1]; /* empty for the built-in page and for a message */
    uint64_t message_id;              /* or 0 */
    bool is_menu;
};

enum { FIRST_STATUS = 200, LAST_STATUS = 599 };

/* service.c fills in the references. The presenter keeps `lamp` and `screen` up to date. */
struct api {
    struct content *content;
    struct panel *panel; /* only queried; the presenter is what draws on it */
    const struct panel_settings *display;
    const struct button_settings *buttons;
    size_t button_count;
    struct lcdproc *lcdproc; /* NULL if it is off */
    struct state *state;     /* NULL if nothing is saved */

    struct lamp lamp; /* what the panel's light and any dimmer can do together */
    struct shown_screen screen;

    struct api_private *private; /* api.c's own */
    struct request_queue *queue; /* request_queue.c's own */
};

/* Call this before any other function here. Returns 0 or -ENOMEM. */
int api_init(struct api *api);
void api_clear(struct api *api);

/* Fits `frame` to what the panel and its light can show. `previous` is as for image_fit(). */
static inline void api_fit(struct api *api, struct image *image, const struct frame *frame,
                           const struct image *previous)
{
    panel_fit(api->panel, image, frame, previous);
    /* A simulated panel with no dimmer is only a picture, which can have any light. */
    if (api->display->wiring.kind != BUS_SIM || !lamp_is_plain(api->lamp))
        image->switches.lighting = lighting_fit(image->switches.lighting, api->lamp);
}

/* For /metrics. A transport calls it for each reply that it sends. */
void api_count_reply(struct api *api, unsigned status);
/* `status` is from FIRST_STATUS to LAST_STATUS. */
uint64_t api_reply_count(const struct api *api, unsigned status);

/* Whether this warning is one of the last few that were logged. If not, it is remembered. */
bool api_warned_lately(struct api *api, const char *subject, const char *warning);

void api_subscribe(struct api *api, struct subscriber *subscriber);
void api_unsubscribe(struct subscriber *subscriber);
bool api_has_subscribers(const struct api *api);

/* The data that an event would carry now. Not for EVENT_BUTTONS. NULL without memory. */
json_t *api_event_data(struct api *api, enum event event);

/* Tells the subscribers that this state has changed. It costs nothing when there are none. */
void api_announce(struct api *api, enum event event);
void api_announce_button(struct api *api, const char *key, const char *action);

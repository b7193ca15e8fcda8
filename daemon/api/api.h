/* The operations that every transport shares, and the events that they can follow. */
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

/* What the panel was last given. */
struct screen {
    struct image image;
    char page[QUOTA_NAME_LENGTH + 1]; /* empty for the built-in page and for a message */
    uint64_t message_id;              /* or 0 */
    bool is_menu;
};

enum { FIRST_STATUS = 200, LAST_STATUS = 599 };

struct api {
    struct content *content;
    struct panel *panel; /* asked, and never told anything from here */
    const struct panel_settings *display;
    struct lamp lamp; /* of the panel and a dimmer together */
    const struct button_settings *buttons;
    size_t button_count;
    struct lcdproc *lcdproc; /* NULL where it is off */
    struct screen screen;
    LIST_HEAD(, subscriber) subscribers;
    uint64_t replies[LAST_STATUS - FIRST_STATUS + 1];
    uint64_t logged_warnings[64]; /* digests of the latest */
    size_t logged_warning_count;
    struct state *state; /* NULL where nothing is kept */
    STAILQ_HEAD(, pending) pending;
    size_t pending_bytes;
    LIST_HEAD(, awaiting) awaiting;
};

/* `frame` as the panel and its light can show it. `previous` is as for image_fit(). */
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

void api_subscribe(struct api *api, struct subscriber *subscriber);
void api_unsubscribe(struct subscriber *subscriber);

/* The present state behind an event other than EVENT_BUTTONS. NULL without memory. */
json_t *api_event_data(struct api *api, enum event event);

/* Tells the subscribers that this state has changed. It costs nothing when there are none. */
void api_announce(struct api *api, enum event event);
void api_announce_button(struct api *api, const char *key, const char *action);

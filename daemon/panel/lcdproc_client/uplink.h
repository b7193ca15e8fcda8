/* A TCP connection to LCDd. It reconnects by itself, and delivers whole lines. */
#pragma once

#include "panel/panel.h"

struct uplink_events {
    void (*on_open)(void *context);
    void (*on_line)(void *context, const char *line);
    /* Also called after a failed attempt to connect. The next attempt follows by itself. */
    void (*on_lost)(void *context, const char *reason);
    void (*on_quiet)(void *context); /* see uplink_idle() */
};

struct uplink;

/* The first attempt follows from the loop. `settings` and `events` must outlive the link. */
int uplink_new(struct uplink **link, sd_event *loop, const struct lcdproc_client_settings *settings,
               const struct uplink_events *events, void *context);
void uplink_free(struct uplink *link);

/* These are for an open link. The first two may call on_lost before they return. */

/* Sends `size` bytes at once. The link is lost unless uplink_idle() follows within some seconds. */
void uplink_ask(struct uplink *link, const char *bytes, size_t size);
void uplink_drop(struct uplink *link, const char *reason);
/* Call this when everything has been answered. on_quiet is called at `until`, unless something is
 * sent before. */
void uplink_idle(struct uplink *link, usec_t until);

/* The kernel's word that something has changed, so that it does not have to be polled. */
#pragma once

#include <stdbool.h>
#include <systemd/sd-event.h>

enum watched {
    WATCH_NOTHING,
    WATCH_HOSTNAME,
    WATCH_NETWORK,
    WATCH_CLOCK,
    WATCH_ZONE,
    WATCH_UNDERVOLTAGE,
    WATCH_COUNT,
};

struct watch {
    enum watched what;
    sd_event_source *source;
    void (*on_change)(void *context, enum watched what);
    void *context;
};

/* Starts it, if it is not running yet. Returns false where a sandbox forbids it. */
bool watch_start(struct watch *watch, sd_event *loop);
void watch_stop(struct watch *watch);

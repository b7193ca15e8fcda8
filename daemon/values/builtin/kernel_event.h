/* Notifications from the kernel that something has changed, which spare polling it. */
#pragma once

#include <stdbool.h>
#include <systemd/sd-event.h>

enum kernel_event {
    KERNEL_EVENT_NONE,
    KERNEL_EVENT_HOSTNAME,
    KERNEL_EVENT_NETWORK,
    KERNEL_EVENT_CLOCK,
    KERNEL_EVENT_ZONE,
    KERNEL_EVENT_UNDERVOLTAGE,
    KERNEL_EVENT_COUNT,
};

struct kernel_watch {
    enum kernel_event what;
    sd_event_source *source;
    void (*on_change)(void *context, enum kernel_event what);
    void *context;
};

/* Starts listening, unless it is listening already. Returns false if the event is not available, as
 * in some sandboxes. */
bool kernel_watch_start(struct kernel_watch *watch, sd_event *loop);
void kernel_watch_stop(struct kernel_watch *watch);

/* What systemd is told: readiness, the panel's health, and that the loop and the panel thread are
 * both alive. Without systemd, none of it costs a wake-up. */
#pragma once

#include "api/api.h"

struct supervisor {
    struct api *api;
    void (*on_status)(void *context);
    void *context;
    sd_event_source *status_changed, *watchdog;
    usec_t watchdog_period;
};

/* `on_status` hears first of each change of the panel's status. */
int supervisor_init(struct supervisor *supervisor, sd_event *loop, struct api *api,
                    void (*on_status)(void *context), void *context);
void supervisor_clear(struct supervisor *supervisor);

void supervisor_ready(const struct supervisor *supervisor);
void supervisor_reloading(void);
void supervisor_stopping(void);

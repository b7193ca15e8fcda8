/* Reports to systemd: readiness, the panel's health, and the watchdog, which covers both the loop
 * and the worker thread. Without systemd, none of it costs a wake-up. */
#pragma once

#include "api/api.h"

struct supervisor {
    struct api *api;
    void (*on_status)(void *context);
    void *context;
    sd_event_source *status_changed, *watchdog;
    usec_t watchdog_period;
};

/* `on_status` is called for each change of the panel's status, before that is reported. */
int supervisor_init(struct supervisor *supervisor, sd_event *loop, struct api *api,
                    void (*on_status)(void *context), void *context);
void supervisor_clear(struct supervisor *supervisor);

void supervisor_ready(const struct supervisor *supervisor);
void supervisor_reloading(void);
void supervisor_stopping(void);

/* The connection to the broker, made again whenever it is lost. Nothing here blocks the loop. */
#pragma once

#include <mosquitto.h>

#include "base/job.h"
#include "config/settings.h"

struct link_handlers {
    /* The broker has accepted a new session, which has no subscriptions yet. */
    void (*on_connect)(void *context);
    void (*on_message)(void *context, const struct mosquitto_message *message);
    void *context;
};

struct link;

/* `settings` must outlive the link. */
int link_open(struct link **link, sd_event *loop, const struct mqtt_settings *settings,
              struct link_handlers handlers, struct problem *problem);
void link_close(struct link *link);

bool link_is_up(const struct link *link);

/* These do nothing while the link is down. */
void link_subscribe(struct link *link, const char *filter);
void link_unsubscribe(struct link *link, const char *filter);

/* Returns false, and drops it, while the link is down or the broker is not reading. */
bool link_publish(struct link *link, const char *topic, const char *payload, bool retain);

/* Checks that the files in `settings` can be read, and reads the password, if there is one. */
int link_read_credentials(const struct mqtt_settings *settings, char **password,
                          struct problem *problem);

/* Handles a publish under lcdd/NAME/ by running the equivalent API request. */
#pragma once

#include <mosquitto.h>

#include "api/api.h"

struct refusal_handler {
    /* The reply's JSON says what was wrong. */
    void (*on_refusal)(void *context, const char *topic, struct reply *reply);
    void *context;
};

/* `path` is the topic after lcdd/NAME/, and `is_shared` says that NAME is a group or `all`. A
 * refusal may come later, if the request has to wait for the disk. */
void inbox_handle(struct api *api, const char *path, bool is_shared,
                  const struct mosquitto_message *message, struct refusal_handler handler);

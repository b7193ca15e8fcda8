/* A publish under lcdd/NAME/, carried out as the HTTP request that it stands for. */
#pragma once

#include <mosquitto.h>

#include "api/api.h"

struct refusal_handler {
    /* The reply's JSON says what was wrong. */
    void (*on_refusal)(void *context, const char *topic, struct reply *reply);
    void *context;
};

/* `path` is the topic after lcdd/NAME/, and `is_shared` whether that NAME is a group's or `all`. A
 * refusal may come later, once the disk has had its say. */
void inbox_handle(struct api *api, const char *path, bool is_shared,
                  const struct mosquitto_message *message, struct refusal_handler handler);

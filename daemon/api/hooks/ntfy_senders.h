/* Monitors that publish to ntfy, and tell down from up by a title and a tag. */
#pragma once

#include "api/hooks/news.h"

struct notification {
    const char *topic;
    const char *title, *message; /* either may be NULL */
    const json_t *tags;          /* an array of strings */
    enum markup markup;
    bool is_urgent;
};

/* Adds the alert, if title and tag together are those of a known sender. */
int ntfy_senders_read(const struct notification *notification, struct news *news,
                      struct problem *problem);

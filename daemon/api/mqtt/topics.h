/* The topics under lcdd/NAME/, which users' automations depend on. */
#pragma once

#include <stdio.h>

#include "base/quota.h"

#define TOPIC_ROOT "lcdd/"
#define TOPIC_EVERY_DISPLAY "all"

/* What lcdd publishes. */
#define TOPIC_STATUS "status"
#define TOPIC_SCREEN "screen"
#define TOPIC_HEALTH "health"
#define TOPIC_ALERTS "alerts"
#define TOPIC_BUTTONS "buttons"
#define TOPIC_ERRORS "errors"

struct topic {
    char text[QUOTA_NAME_LENGTH + 32];
};

static inline struct topic topic_of(const char *name, const char *leaf)
{
    struct topic topic;

    snprintf(topic.text, sizeof topic.text, TOPIC_ROOT "%s/%s", name, leaf);
    return topic;
}

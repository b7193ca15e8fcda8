/* The protocols of other services, which monitoring tools speak already. A hook is pure: it turns a
 * request into news, and words the reply that the protocol's clients parse. */
#pragma once

#include "api/hooks/news.h"
#include "api/request.h"

#define HOOKS_PATH "/v1/hooks/"

struct receipt {
    uint64_t message_id; /* 0 if the news was no message */
    usec_t wall;
};

struct hook {
    const char *path;
    bool has_subpaths;
    /* Senders seldom retry, so this refuses only what is not its protocol. Release `news` with
     * news_clear(), whatever the result. */
    int (*read)(const struct request *request, struct news *news, struct problem *problem);
    /* NULL where the text "ok" will do. */
    json_t *(*describe)(const struct news *news, struct receipt receipt);
};

extern const struct hook hook_alertmanager, hook_ntfy, hook_gotify, hook_slack, hook_uptime_kuma;

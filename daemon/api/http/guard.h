/* Who may use the TCP listeners: the tokens, and the checks that keep other sites' pages out. */
#pragma once

#include "api/http/credentials.h"
#include "config/settings.h"

struct guard {
    const struct http_settings *settings;
    char *token;          /* NULL for none */
    char *publish_tokens; /* strings in a row, which an empty one ends; or NULL */
};

struct intent {
    const char *method, *path;
    bool is_preflight, is_for_hook;
};

/* Reads the token files, if there are any. */
int guard_init(struct guard *guard, const struct http_settings *settings, struct problem *problem);
void guard_clear(struct guard *guard);

/* Returns 0 to let the request in, else 401 or 403 with the problem. A browser's preflight carries
 * no token, and needs none. */
unsigned guard_check(const struct guard *guard, const struct intent *intent,
                     const struct credentials *credentials, struct problem *problem);

/* Whether the settings let this other site's pages in. */
bool guard_allows_origin(const struct guard *guard, const char *origin);

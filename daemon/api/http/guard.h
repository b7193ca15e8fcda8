/* Who may use the TCP listeners: the tokens, and the checks that keep other sites' pages out. */
#pragma once

#include <microhttpd.h>
#include <stdbool.h>

#include "config/settings.h"

struct guard {
    const struct http_settings *settings;
    char *token;          /* NULL for none */
    char *publish_tokens; /* consecutive strings, ending with an empty one; or NULL */
};

struct intent {
    const char *method, *path;
    bool is_preflight, is_for_hook;
};

/* Reads the token files, if there are any. */
int guard_init(struct guard *guard, const struct http_settings *settings, struct problem *problem);
void guard_clear(struct guard *guard);

/* Each is NULL when absent. */
struct credentials {
    const char *host, *origin;
    char *token; /* from Bearer, or Basic's password */
    /* Read only for a hook: */
    const char *gotify_key;
    char *token_in_url; /* from Gotify's ?token= or ntfy's ?auth= */
};

void credentials_read(struct credentials *credentials, struct MHD_Connection *handle,
                      bool is_for_hook);
void credentials_clear(struct credentials *credentials);

/* Returns 0 to let the request in, else 401 or 403 with the problem. A browser's preflight carries
 * no token, and needs none. */
unsigned guard_check(const struct guard *guard, const struct intent *intent,
                     const struct credentials *credentials, struct problem *problem);

/* Whether the settings let this other site's pages in. */
bool guard_allows_origin(const struct guard *guard, const char *origin);

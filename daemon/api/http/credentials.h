/* What a request says of who sends it. */
#pragma once

#include <microhttpd.h>
#include <stdbool.h>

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

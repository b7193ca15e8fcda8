#include "api/http/credentials.h"

#include "base/base64.h"
#include "base/macro.h"

static const char *after_scheme(const char *authorization, const char *scheme)
{
    size_t length = strlen(scheme);

    if (!authorization || strncasecmp(authorization, scheme, length) != 0)
        return NULL;
    return authorization + length + strspn(authorization + length, " ");
}

/* NULL also for bytes that a string would hold only in part. */
static char *decode(const char *base64)
{
    size_t size;
    AUTO_FREE char *text = base64 ? base64_decode(base64, strlen(base64), &size) : NULL;

    return text && strlen(text) == size ? TAKE_PTR(text) : NULL;
}

/* Not libmicrohttpd's reading of Basic, which looks only at the header. */
static char *token_of(const char *authorization)
{
    const char *bearer = after_scheme(authorization, "Bearer ");
    AUTO_FREE char *login = decode(after_scheme(authorization, "Basic "));
    const char *colon = login ? strchr(login, ':') : NULL;

    return bearer ? strdup(bearer) : colon ? strdup(colon + 1) : NULL;
}

void credentials_read(struct credentials *credentials, struct MHD_Connection *handle,
                      bool is_for_hook)
{
    *credentials = (struct credentials){
        .host = MHD_lookup_connection_value(handle, MHD_HEADER_KIND, "Host"),
        .origin = MHD_lookup_connection_value(handle, MHD_HEADER_KIND, "Origin"),
        .token = token_of(MHD_lookup_connection_value(handle, MHD_HEADER_KIND, "Authorization")),
    };
    if (!is_for_hook)
        return;

    const char *token = MHD_lookup_connection_value(handle, MHD_GET_ARGUMENT_KIND, "token");
    AUTO_FREE char *authorization =
        decode(MHD_lookup_connection_value(handle, MHD_GET_ARGUMENT_KIND, "auth"));
    credentials->gotify_key = MHD_lookup_connection_value(handle, MHD_HEADER_KIND, "X-Gotify-Key");
    credentials->token_in_url = token ? strdup(token) : token_of(authorization);
    /* A token has no spaces, so this was a plus that nobody escaped. */
    for (char *at = credentials->token_in_url; at && (at = strchr(at, ' '));)
        *at = '+';
}

void credentials_clear(struct credentials *credentials)
{
    free(credentials->token);
    free(credentials->token_in_url);
}

#include "api/http/hook_headers.h"

#include <ctype.h>

#include "base/decode.h"

static enum MHD_Result add_header(void *headers, UNUSED enum MHD_ValueKind kind,
                                  const char *raw_name, const char *raw_value)
{
    AUTO_FREE char *name = strdup(raw_name);
    AUTO_FREE char *value = NULL;
    struct problem ignored;

    if (!name || !raw_value ||
        decode_text(raw_value, strlen(raw_value), NULL, &value, &ignored) < 0)
        return MHD_YES;
    for (char *at = name; *at; at++)
        *at = (char)tolower((unsigned char)*at);

    const char *earlier = json_string_value(json_object_get(headers, name));
    json_object_set_new(headers, name,
                        earlier ? json_sprintf("%s, %s", earlier, value) : json_string(value));
    return MHD_YES;
}

json_t *hook_headers_read(struct MHD_Connection *handle)
{
    json_t *headers = json_object();

    MHD_get_connection_values(handle, MHD_HEADER_KIND, add_header, headers);
    return headers;
}

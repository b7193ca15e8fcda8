/* A request's headers, for the hooks, some of whose protocols put their fields there. */
#pragma once

#include <jansson.h>
#include <microhttpd.h>

/* A new object of UTF-8 strings, by names in lower case. The values of a repeated header are joined
 * with commas. What there is no memory for is left out. */
json_t *hook_headers_read(struct MHD_Connection *handle);

/* Lists every value that a page sent through the API can name, for GET /v1/values. */
#pragma once

#include "values/values.h"

/* Returns an array of {"name", "kind", "text"}, with "count" for a collection; NULL without memory.
 * The call starts every source, so the first answer may lack their values. */
json_t *value_list_to_json(struct values *values);

/* All the values that content from outside the file can name, as they are now. */
#pragma once

#include "values/values.h"

struct survey;

/* An array of {"name", "kind", "text"}, with "count" for a collection; NULL without memory. The
 * sources are read from now on until nobody has asked for a few seconds, so the first answer may
 * lack their values. */
json_t *survey_take(struct values *values);

/* Ends that reading. */
void survey_end(struct values *values);

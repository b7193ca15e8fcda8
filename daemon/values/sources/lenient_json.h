/* Parses JSON as programs really print it, faults included. Pure. */
#pragma once

#include <jansson.h>

/* As json_loads(), but one bad value does not fail the whole document. NaN and the infinities
 * become null, and a number that is too large becomes a string. Strings lose \u0000 and unpaired
 * surrogates, and may hold control characters. A list may end with a comma. */
json_t *lenient_json_load(const char *text, json_error_t *error);

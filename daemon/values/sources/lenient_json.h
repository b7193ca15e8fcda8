/* JSON as programs really print it. Pure. */
#pragma once

#include <jansson.h>

/* As json_loads(), but a value that jansson refuses costs only itself: NaN and the infinities
 * become null, a number that is too large becomes the string of its digits, and a string loses
 * \u0000 and halves of surrogate pairs, and may hold control characters. A list may end with a
 * comma. */
json_t *lenient_json_load(const char *text, json_error_t *error);

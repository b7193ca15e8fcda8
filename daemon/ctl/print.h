/* Output. Control characters are removed, so text from lcdd cannot control the terminal. */
#pragma once

#include <jansson.h>

/* "lcdctl: TEXT" on standard error, above the panel of `watch`. */
void print_notice(const char *text);

/* On one line. */
void print_json(const json_t *json);

/* A string as it is, less control characters; null as "-"; anything else as JSON. Padded with
 * spaces to `width` bytes. */
void print_value(const json_t *value, int width);

/* Each string of the list on a line. */
void print_rows(const json_t *rows);

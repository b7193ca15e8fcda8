/* The types that many settings share, each with the C type that it fills. */
#pragma once

#include "config/table.h"

enum { A_YEAR_IN_SECONDS = 365 * 24 * 3600 };

extern const struct setting_type type_boolean;      /* bool */
extern const struct setting_type type_integer;      /* int or unsigned */
extern const struct setting_type type_keyword;      /* an enum or int: the index among `words` */
extern const struct setting_type type_seconds;      /* usec_t */
extern const struct setting_type type_milliseconds; /* usec_t */
extern const struct setting_type type_string;       /* char *; refuses "" unless `check` takes it */
extern const struct setting_type type_string_or_off; /* char *, NULL for "" */
extern const struct setting_type type_strings; /* struct string_list, from a list or one string */

/* For a key's `check`. */
int check_name(const char *text, struct problem *problem);

/* Sets `*target` to the formatted text, unless it is set already. */
int default_string(char **target, struct problem *problem, const char *format, ...) PRINTF_LIKE(3);

/* Reads each item of a list, and names the item in a problem. */
int read_each(json_t *list, size_t most,
              int (*read)(json_t *item, size_t index, void *target, struct problem *problem),
              void *target, struct problem *problem);

/* Reads and writes the rows of a page as JSON. */
#pragma once

#include <jansson.h>

#include "base/problem.h"
#include "render/layout.h"

extern const char *const align_names[], *const overflow_names[];

/* Adds a row like `style` for each line of `text`. A newline at its end starts no further row. */
int rows_add_text(struct layout *layout, const char *text, struct row style,
                  struct problem *problem);

/* Adds `lines`: each a string, or an object that may differ from `style`. */
int rows_add_lines(struct layout *layout, const json_t *lines, struct row style,
                   struct problem *problem);

json_t *rows_to_json(const struct layout *layout, struct row style);
size_t rows_bytes(const struct layout *layout);
void rows_free(struct layout *layout);

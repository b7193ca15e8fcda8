/* A template and its values into cells. */
#pragma once

#include "render/cells.h"
#include "render/template.h"

/* Some widgets of a row, and the cells that they share evenly. */
struct share {
    size_t widgets, cells;
};

/* The widgets that take their width from what the rest of the row leaves. */
struct stretch {
    struct share graphs, fills;
};

/* Appends the template with each stretching widget one cell wide, and returns those widgets. */
struct stretch expand_narrow(struct cells *cells, const struct template *template,
                             const struct value_lookup *lookup);

/* Appends the same template with the widths of `stretch`. */
void expand_stretched(struct cells *cells, const struct template *template,
                      const struct value_lookup *lookup, struct stretch stretch);

/* The widths that make a row that was `narrow_width` wide fill `cols`, as far as any do. */
struct stretch stretch_to_fit(struct stretch narrow, size_t narrow_width, size_t cols);

/* Expands a template and its values into cells.
 *
 * Bars, sparklines and {fill} stretch to fill the row. So a row is expanded twice: once with each
 * of them one cell wide, to measure the rest, and again with their real widths. */
#pragma once

#include "render/cells.h"
#include "render/template.h"

/* A number of widgets, and the cells that they share evenly. */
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

/* The widths that make a row fill `cols`, given that expand_narrow() made it `narrow_width`
 * wide. */
struct stretch stretch_to_fit(struct stretch narrow, size_t narrow_width, size_t cols);

#include "render/expand.h"

#include <string.h>

#include "font/icons.h"
#include "render/graph.h"
#include "render/template.h"

enum { OVERFLOWING_GRAPH_CELLS = 4 };

struct expansion {
    struct cells *cells;
    const struct value_lookup *lookup;
    bool is_narrow;
    struct stretch stretch; /* narrow: the widgets seen so far; otherwise those still to come */
    const char *silent;     /* the last placeholder that gave no cell, as written; or NULL */
};

static size_t take_share(struct share *share, bool is_narrow)
{
    if (is_narrow) {
        *share = (struct share){share->widgets + 1, share->cells + 1};
        return 1;
    }
    size_t width = share->widgets > 0 ? share->cells / share->widgets-- : 0;
    share->cells -= width;
    return width;
}

/* A name that is not known is no error, since its glyph may be defined later. */
static struct cell icon_cell(const struct value_lookup *lookup, const char *name)
{
    const struct glyph *glyph = lookup->glyph ? lookup->glyph(lookup->context, name) : NULL;
    struct icon icon;
    bool is_built_in = icon_find(name, &icon);

    if (!glyph)
        return cell_of(is_built_in ? icon.character : '?');
    return (struct cell){
        .character = is_built_in ? icon.character : U'▣', .has_glyph = true, .glyph = *glyph};
}

static void append_text_value(struct expansion *expansion, const struct token *token)
{
    struct cells *cells = expansion->cells;
    size_t start = cells->count;

    /* Repeats of a long value that shows nothing would use up the row's allowance of bytes. */
    if (expansion->silent && strncmp(expansion->silent, token->source, token->source_size) == 0)
        return;

    const char *text =
        expansion->lookup->value(expansion->lookup->context, token->name).text ?: "--";
    cells_append_text(cells, text, strlen(text));
    cells_mark_value(cells, start);
    if (cells->count == start)
        expansion->silent = token->source;
}

static void append_graph(struct expansion *expansion, const struct token *token)
{
    struct value value = expansion->lookup->value(expansion->lookup->context, token->name);
    size_t width =
        token->width ? token->width : take_share(&expansion->stretch.graphs, expansion->is_narrow);
    if (token->kind == TOKEN_BAR)
        graph_append_bar(expansion->cells, &value, width);
    else
        graph_append_spark(expansion->cells, &value, width);
}

static void expand(struct expansion *expansion, const char *text)
{
    struct cells *cells = expansion->cells;
    struct token token;
    struct problem ignored; /* a faulty placeholder shows as it was written */

    while (*text && !cells_are_full(cells)) {
        template_read(&text, &token, &ignored);
        if (token.kind == TOKEN_TEXT)
            cells_append_text(cells, token.source, token.source_size);
        else if (token.kind == TOKEN_ICON)
            cells_append(cells, icon_cell(expansion->lookup, token.name));
        else if (token.kind == TOKEN_FILL)
            cells_append_spaces(cells, take_share(&expansion->stretch.fills, expansion->is_narrow));
        else if (token.kind == TOKEN_VALUE)
            append_text_value(expansion, &token);
        else
            append_graph(expansion, &token);
    }
}

struct stretch expand_narrow(struct cells *cells, const char *text,
                             const struct value_lookup *lookup)
{
    struct expansion expansion = {.cells = cells, .lookup = lookup, .is_narrow = true};

    expand(&expansion, text);
    return expansion.stretch;
}

void expand_stretched(struct cells *cells, const char *text, const struct value_lookup *lookup,
                      struct stretch stretch)
{
    expand(&(struct expansion){.cells = cells, .lookup = lookup, .stretch = stretch}, text);
}

struct stretch stretch_to_fit(struct stretch narrow, size_t narrow_width, size_t cols)
{
    struct stretch stretch = narrow;

    if (narrow_width <= cols && narrow.graphs.widgets > 0)
        stretch.graphs.cells += cols - narrow_width;
    else if (narrow_width <= cols + narrow.fills.cells)
        stretch.fills.cells = narrow.fills.cells + cols - narrow_width;
    else
        stretch.graphs.cells *= OVERFLOWING_GRAPH_CELLS;
    return stretch;
}

#include "render/expand.h"

#include <string.h>

#include "font/icons.h"
#include "render/filtered.h"
#include "render/foresight.h"
#include "render/graph.h"

enum { OVERFLOWING_GRAPH_CELLS = 4 };

struct expansion {
    struct cells *cells;
    const struct value_lookup *lookup;
    bool is_narrow;
    struct stretch stretch; /* narrow: the widgets seen so far; otherwise those still to come */
    const char *silent;     /* the name of the last value that gave no cell; or NULL */
    size_t allowance;       /* for foresight */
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
    if (expansion->silent && streq(expansion->silent, token->text))
        return;

    const char *text =
        expansion->lookup->value(expansion->lookup->context, token->text).text ?: UNSET_TEXT;
    cells_append_text(cells, text, strlen(text));
    cells_mark_value(cells, start);
    if (cells->count == start)
        expansion->silent = token->text;
}

static void append_filtered_value(struct expansion *expansion, const struct token *token)
{
    size_t start = expansion->cells->count;

    filtered_append(expansion->cells, token, 0, expansion->lookup, &expansion->allowance);
    cells_mark_value(expansion->cells, start);
}

static void append_graph(struct expansion *expansion, const struct token *token)
{
    size_t width =
        token->width ? token->width : take_share(&expansion->stretch.graphs, expansion->is_narrow);

    if (token->filters) {
        bool has_final_width = token->width || !expansion->is_narrow;
        filtered_append(expansion->cells, token, width, expansion->lookup,
                        has_final_width ? &expansion->allowance : NULL);
        return;
    }
    struct value value = expansion->lookup->value(expansion->lookup->context, token->text);
    if (token->kind == TOKEN_BAR)
        graph_append_bar(expansion->cells, &value, width);
    else
        graph_append_spark(expansion->cells, &value, width);
}

static void expand(struct expansion *expansion, const struct template *template)
{
    struct cells *cells = expansion->cells;

    expansion->allowance = FORESIGHT_ALLOWANCE;
    for (size_t i = 0; i < template_length(template) && !cells_are_full(cells); i++) {
        const struct token token = template_token(template, i);

        if (token.kind == TOKEN_TEXT)
            cells_append_text(cells, token.text, strlen(token.text));
        else if (token.kind == TOKEN_ICON)
            cells_append(cells, icon_cell(expansion->lookup, token.text));
        else if (token.kind == TOKEN_FILL)
            cells_append_spaces(cells, take_share(&expansion->stretch.fills, expansion->is_narrow));
        else if (token.kind != TOKEN_VALUE)
            append_graph(expansion, &token);
        else if (token.filters)
            append_filtered_value(expansion, &token);
        else
            append_text_value(expansion, &token);
    }
}

struct stretch expand_narrow(struct cells *cells, const struct template *template,
                             const struct value_lookup *lookup)
{
    struct expansion expansion = {.cells = cells, .lookup = lookup, .is_narrow = true};

    expand(&expansion, template);
    return expansion.stretch;
}

void expand_stretched(struct cells *cells, const struct template *template,
                      const struct value_lookup *lookup, struct stretch stretch)
{
    expand(&(struct expansion){.cells = cells, .lookup = lookup, .stretch = stretch}, template);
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

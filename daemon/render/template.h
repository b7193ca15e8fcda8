/* The {placeholder} syntax. */
#pragma once

#include "base/problem.h"
#include "render/filters/filters.h"

enum token_kind { TOKEN_TEXT, TOKEN_VALUE, TOKEN_ICON, TOKEN_BAR, TOKEN_SPARK, TOKEN_FILL };

struct token {
    enum token_kind kind;
    const char *text; /* plain text, or the name of the value or icon, argument included */
    unsigned width;   /* of a bar or sparkline; 0 for the free width */
    const struct filters *filters; /* or NULL */
};

struct template;

/* `text` is no longer than a row. -EINVAL for a brace that is not closed, or a widget with wrong
 * arguments. A wrong filter is no error: see filters_fault(). */
int template_parse(struct template **template, const char *text, struct problem *problem);
void template_free(struct template *template);
DEFINE_CLEANUP(struct template *, template_free)

/* Whether template_parse() would succeed. */
int template_check(const char *text, struct problem *problem);

/* These take NULL for a template without tokens. */

size_t template_length(const struct template *template);
struct token template_token(const struct template *template, size_t index);

/* What its filters add to the memory that the text takes. */
size_t template_bytes(const struct template *template);

/* Calls `visit` with the name of each value that it uses, as value_lookup would get it. */
void template_each_value(const struct template *template,
                         void (*visit)(void *context, const char *name, bool wants_history),
                         void *context);

static inline bool token_has_value(const struct token *token)
{
    return token->kind == TOKEN_VALUE || token->kind == TOKEN_BAR || token->kind == TOKEN_SPARK;
}

#include "render/template.h"

#include <errno.h>

#include "render/placeholder.h"

/* A token in eight bytes, since all content may consist of them. */
struct packed_token {
    uint16_t text_at;
    uint16_t filters_number; /* counted from 1; 0 for none */
    uint16_t kind, width;
};

struct template
{
    struct packed_token *tokens;
    size_t token_count;
    struct filters **filters;
    size_t filters_count;
    char texts[]; /* of the tokens, each with its NUL; they take no more than the source did */
};

struct parser {
    struct template *template;
    const char *at;
    char *free_text;
};

static void add_token(struct template *template, enum token_kind kind, const char *text,
                      unsigned width, struct filters *filters)
{
    if (filters)
        template->filters[template->filters_count++] = filters;
    template->tokens[template->token_count++] = (struct packed_token){
        text - template->texts, filters ? template->filters_count : 0, kind, width};
}

static bool is_doubled_brace(const char *text)
{
    return (text[0] == '{' || text[0] == '}') && text[1] == text[0];
}

static bool starts_placeholder(const char *text)
{
    return text[0] == '{' && text[1] != '{';
}

static void parse_text(struct parser *parser)
{
    add_token(parser->template, TOKEN_TEXT, parser->free_text, 0, NULL);
    while (*parser->at && !starts_placeholder(parser->at)) {
        *parser->free_text++ = *parser->at;
        parser->at += 1 + is_doubled_brace(parser->at);
    }
    *parser->free_text++ = '\0';
}

static int parse_placeholder(struct parser *parser, struct problem *problem)
{
    const char *source = parser->at;
    size_t length = strcspn(source + 1, "{}");
    bool is_closed = source[1 + length] == '}';
    struct placeholder found;
    int r = -EINVAL;

    if (is_closed) {
        char *inside = memcpy(parser->free_text, source + 1, length);
        inside[length] = '\0';
        parser->free_text += length + 1;
        parser->at += length + 2;
        r = placeholder_parse(&found, inside, problem);
    }
    if (r == 0)
        add_token(parser->template, found.kind, found.name, found.width, found.filters);
    if (r != -EINVAL)
        return r;
    return problem_set(
        problem, EINVAL, NULL, "\"%.*s\": %s", (int)MIN(1 + length + is_closed, 80), source,
        is_closed ? problem->detail : "the brace is not closed; write {{ for a brace");
}

static size_t count_bytes(const char *text, char byte)
{
    size_t count = 0;

    for (; *text; text++)
        count += *text == byte;
    return count;
}

/* With room for the most that `text` can hold. */
static struct template *template_for(const char *text)
{
    struct template *template = calloc(1, sizeof *template + strlen(text) + 1);
    size_t braces = count_bytes(text, '{'), bars = count_bytes(text, '|');

    if (!template)
        return NULL;
    template->tokens = calloc(2 * braces + 1, sizeof *template->tokens);
    template->filters = calloc(MIN(braces, bars) + 1, sizeof(struct filters *));
    if (template->tokens && template->filters)
        return template;
    template_free(template);
    return NULL;
}

int template_parse(struct template **template, const char *text, struct problem *problem)
{
    if (strlen(text) >= UINT16_MAX)
        return problem_set(problem, E2BIG, NULL, "the template is too long");

    CLEANUP(template_freep) struct template *fresh = template_for(text);
    if (!fresh)
        return problem_no_memory(problem);
    for (struct parser parser = {fresh, text, fresh->texts}; *parser.at;) {
        if (!starts_placeholder(parser.at)) {
            parse_text(&parser);
            continue;
        }
        int r = parse_placeholder(&parser, problem);
        if (r < 0)
            return r;
    }
    fresh->tokens =
        reallocarray(fresh->tokens, fresh->token_count + 1, sizeof *fresh->tokens) ?: fresh->tokens;
    *template = TAKE_PTR(fresh);
    return 0;
}

void template_free(struct template *template)
{
    if (!template)
        return;
    for (size_t i = 0; i < template->filters_count; i++)
        filters_free(template->filters[i]);
    free(template->filters);
    free(template->tokens);
    free(template);
}

int template_check(const char *text, struct problem *problem)
{
    CLEANUP(template_freep) struct template *template = NULL;

    return template_parse(&template, text, problem);
}

size_t template_length(const struct template *template)
{
    return template ? template->token_count : 0;
}

struct token template_token(const struct template *template, size_t index)
{
    struct packed_token packed = template->tokens[index];

    return (struct token){packed.kind, template->texts + packed.text_at, packed.width,
                          packed.filters_number ? template->filters[packed.filters_number - 1]
                                                : NULL};
}

size_t template_bytes(const struct template *template)
{
    size_t bytes = 0;

    for (size_t i = 0; template && i < template->filters_count; i++)
        bytes += filters_bytes(template->filters[i]);
    return bytes;
}

void template_each_value(const struct template *template,
                         void (*visit)(void *context, const char *name, bool wants_history),
                         void *context)
{
    for (size_t i = 0; i < template_length(template); i++) {
        struct token token = template_token(template, i);

        if (token_has_value(&token))
            visit(context, token.text, token.kind == TOKEN_SPARK);
    }
}

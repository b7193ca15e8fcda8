#include "content/lint/review.h"

#include <errno.h>
#include <stdio.h>

#include "content/lint/condition_review.h"
#include "render/template.h"

/* A body can hold twenty thousand, and each is compared with every known name. */
enum { MOST_PLACEHOLDERS = 1000 };

struct review {
    const struct known_names *names;
    bool is_from_file;
    struct warnings *warnings;
    size_t placeholders;
    char field[32];
};

static int review_token(const struct review *review, const struct token *token,
                        struct problem *doubt)
{
    if (token->kind == TOKEN_ICON)
        return review_icon(token->text, review->names, doubt);
    if (filters_error(token->filters))
        return problem_set(doubt, EINVAL, NULL, "%s", filters_error(token->filters));
    if (token->kind == TOKEN_VALUE && filters_include(token->filters, "range"))
        return problem_set(doubt, EINVAL, NULL,
                           "range is for bars and sparklines: {bar:%.64s|range:...}", token->text);
    return review_name(token->text, review->names, review->is_from_file, doubt);
}

static void review_template(struct review *review, const struct template *template)
{
    static const char *const prefixes[] = {
        [TOKEN_VALUE] = "", [TOKEN_ICON] = "icon:", [TOKEN_BAR] = "bar:", [TOKEN_SPARK] = "spark:"};

    for (size_t i = 0; i < template_length(template); i++) {
        const struct token token = template_token(template, i);
        struct problem doubt;

        if (token.kind == TOKEN_TEXT || token.kind == TOKEN_FILL)
            continue;
        if (review->placeholders++ >= MOST_PLACEHOLDERS)
            return;
        if (review_token(review, &token, &doubt) < 0)
            warnings_add(review->warnings, review->field, "{%s%.64s%s}: %s", prefixes[token.kind],
                         token.text, token.filters ? "|..." : "", doubt.detail);
    }
}

static void review_when(struct review *review, const struct when *when)
{
    if (when->hold > 0 && when->count == 0)
        warnings_add(review->warnings, "hold", "hold has no use without when");
    for (size_t i = 0; i < when->count; i++) {
        const struct condition *condition = when->conditions[i];
        struct problem doubt;

        snprintf(review->field, sizeof review->field, when->is_list ? "when[%zu]" : "when", i);
        if (condition_review(condition, &doubt) < 0)
            warnings_add(review->warnings, review->field, "condition \"%.80s\": %s",
                         condition_text(condition), doubt.detail);
        for (enum side side = 0; side < SIDE_COUNT; side++)
            review_template(review, condition_side(condition, side));
    }
}

void page_review(const struct page *page, const struct known_names *names,
                 struct warnings *warnings)
{
    struct review review = {names, page->kind == PAGE_FROM_FILE, .warnings = warnings};

    review_when(&review, &page->when);
    for (size_t i = 0; i < page->layout.row_count; i++) {
        if (!page->layout.rows[i].template)
            continue;
        snprintf(review.field, sizeof review.field, "lines[%zu]", i);
        review_template(&review, page->layout.rows[i].template);
    }
    strcpy(review.field, "stale");
    for (size_t i = 0; i < page->stale_layout.row_count; i++)
        review_template(&review, page->stale_layout.rows[i].template);
}

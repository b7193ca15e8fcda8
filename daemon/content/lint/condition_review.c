#include "content/lint/condition_review.h"

#include <errno.h>
#include <math.h>

#include "base/timespan.h"
#include "render/number.h"

/* Whether the text outside the side's placeholders has one of `marks`. */
static bool has_any(const struct template *side, const char *const *marks)
{
    for (size_t i = 0; i < template_length(side); i++) {
        const struct token token = template_token(side, i);

        for (const char *const *mark = marks; token.kind == TOKEN_TEXT && *mark; mark++)
            if (strcasestr(token.text, *mark))
                return true;
    }
    return false;
}

static bool has_value(const struct template *side)
{
    return template_length(side) > 1 ||
           (template_length(side) == 1 && template_token(side, 0).kind == TOKEN_VALUE);
}

/* The side's one token; or an empty text. */
static struct token sole_token(const struct template *side)
{
    return template_length(side) == 1 ? template_token(side, 0) : (struct token){.text = ""};
}

static int review_plain_side(const struct token *left, const char *right, bool is_ordering,
                             struct problem *doubt)
{
    size_t length = strlen(right);
    double seconds = timespan_parse(right, USEC_PER_SEC);
    bool is_written_out = filters_include(left->filters, "duration") ||
                          filters_include(left->filters, "clock") ||
                          (streq(left->text, "uptime") && !left->filters);
    bool is_seconds = filters_depend_on_time(left->filters);

    if (length >= 2 && strchr("\"'", right[0]) && right[length - 1] == right[0])
        return problem_set(doubt, EINVAL, NULL, "the quotes are compared too; leave them out");
    if (is_ordering && is_written_out)
        return problem_set(doubt, EINVAL, NULL,
                           "a time such as \"2h 5m\" compares as text; compare its seconds, as in "
                           "{uptime|round} or {backup|since}");
    if (is_seconds && islessgreater(seconds, number_read(right, NULL)))
        return problem_set(doubt, EINVAL, NULL, "the unit is passed over; write %.15g for %.20s",
                           seconds, right);
    if (is_ordering && streq(left->text, "time") && length == 4 && right[1] == ':')
        return problem_set(doubt, EINVAL, NULL, "times of day compare as text; write 0%s", right);
    return 0;
}

int condition_review(const struct condition *condition, struct problem *doubt)
{
    static const char *const joiners[] = {" and ", " or ", "&&", "||", NULL};
    static const char *const operators[] = {"=", "<", ">", "≠", "≤", "≥", "contains", NULL};
    const struct template *left = condition_side(condition, SIDE_LEFT),
                          *right = condition_side(condition, SIDE_RIGHT);
    const char *comparison = condition_operator(condition);
    const struct token left_token = sole_token(left), right_token = sole_token(right);

    if (!has_value(left) && !has_value(right))
        return problem_set(doubt, EINVAL, NULL,
                           "it names no value; put one in braces, as in {temp}");
    if (has_any(left, joiners) || (has_value(right) && has_any(right, joiners)))
        return problem_set(doubt, EINVAL, NULL,
                           "a condition is one test; give a list of those that must all hold");
    if (!comparison && has_any(left, operators))
        return problem_set(
            doubt, EINVAL, NULL,
            "it has no operator; write ==, !=, <, <=, >, >= or contains between spaces");
    if (!comparison && template_token(left, 0).kind == TOKEN_TEXT)
        return problem_set(
            doubt, EINVAL, NULL,
            "with text before its value it always holds; to negate, write {NAME} == 0");
    if (!comparison || right_token.kind != TOKEN_TEXT)
        return 0;
    bool is_ordering = comparison[0] == '<' || comparison[0] == '>';
    return review_plain_side(&left_token, right_token.text, is_ordering, doubt);
}

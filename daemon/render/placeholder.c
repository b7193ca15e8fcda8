#include "render/placeholder.h"

#include <errno.h>
#include <strings.h>

#include "base/words.h"
#include "panel/frame.h"
#include "render/filters/escape.h"

enum { LONGEST_NAME = 255 };

/* Without a colon, "bar", "spark" and "icon" are ordinary names, which a variable may have. */
static enum token_kind take_kind(char **text)
{
    static const char *const prefixes[] = {
        [TOKEN_ICON] = "icon:", [TOKEN_BAR] = "bar:", [TOKEN_SPARK] = "spark:"};

    for (enum token_kind kind = TOKEN_ICON; kind <= TOKEN_SPARK; kind++) {
        if (strncasecmp(*text, prefixes[kind], strlen(prefixes[kind])) == 0) {
            *text += strlen(prefixes[kind]);
            return kind;
        }
    }
    return strcasecmp(*text, "fill") == 0 ? TOKEN_FILL : TOKEN_VALUE;
}

/* Cuts the filters off and returns them, or NULL. A time's format may hold a `|` of its own. */
static const char *take_filters(char *name)
{
    char *filters = name, *to = name;

    if (after_prefix(name, "time:") || after_prefix(name, "date:"))
        return NULL;
    split_unescaped(&filters, '|');
    for (const char *from = name; *from; from++)
        if (!after_prefix(from, "\\|"))
            *to++ = *from;
    *to = '\0';
    if (filters)
        trim_spaces(name);
    return filters;
}

/* A name may have an argument of its own, so only a last part that is a number is the width. */
static int take_width(char *name, unsigned *width, struct problem *problem)
{
    char *colon = strrchr(name, ':'), *end;

    if (!colon || colon[1 + strspn(colon + 1, "0123456789+-. ")] != '\0')
        return 0;
    long number = strtol(colon + 1, &end, 10);
    *colon = '\0';
    if (*end || number < 1 || number > FRAME_MAX_COLS)
        return problem_set(problem, EINVAL, NULL, "a width is a whole number from 1 to 40");
    *width = number;
    return 0;
}

static int check_name(char *name, bool takes_argument, struct problem *problem)
{
    char *colon = takes_argument ? strchr(name, ':') : NULL;

    if (strlen(name) > LONGEST_NAME)
        return problem_set(problem, EINVAL, NULL, "a name with its argument is at most %d bytes",
                           LONGEST_NAME);
    if (colon)
        *colon = '\0';
    int r = name_check(name, NULL, problem);
    if (colon)
        *colon = ':';
    if (r < 0)
        return problem_set(
            problem, EINVAL, NULL,
            "expected a name of letters, digits, '_', '.' and '-'; write {{ for a brace");
    return 0;
}

int placeholder_parse(struct placeholder *placeholder, char *inside, struct problem *problem)
{
    if (strncasecmp(inside, "fill:", 5) == 0 || strncasecmp(inside, "fill|", 5) == 0)
        return problem_set(problem, EINVAL, NULL, "{fill} takes no argument and no filter");

    enum token_kind kind = take_kind(&inside);
    const char *filters = take_filters(inside);
    *placeholder = (struct placeholder){.kind = kind, .name = inside};
    if (filters && kind == TOKEN_ICON)
        return problem_set(problem, EINVAL, NULL, "an icon takes no filter");

    bool has_wrong_width = (kind == TOKEN_BAR || kind == TOKEN_SPARK) &&
                           take_width(inside, &placeholder->width, problem) < 0;
    /* Whatever follows a name and a colon is accepted, if it does not end in a wrong width. */
    if ((has_wrong_width && !filters) || check_name(inside, kind != TOKEN_ICON, problem) < 0)
        return -EINVAL;
    if (!filters)
        return 0;
    placeholder->filters =
        has_wrong_width ? filters_with_fault(problem->detail) : filters_parse(filters);
    return placeholder->filters ? 0 : problem_no_memory(problem);
}

#include "lcdproc/menu/item_options.h"

#include <errno.h>
#include <limits.h>

#include "lcdproc/text.h"

/* One option, as the client sent it. */
struct option_value {
    struct menus *menus;
    struct menu_item *item;
    const char *name, *value;
    size_t place; /* from its row of the table */
    enum lcdproc_encoding encoding;
    struct problem *problem;
};

static int refuse(const struct option_value *given, const char *reason)
{
    return problem_set(given->problem, EINVAL, NULL, "%s: \"%.70s\"", reason, given->name);
}

static int refuse_malformed(const struct option_value *given)
{
    return refuse(given, "Could not interpret value at option");
}

/* Unlike words_find(), this minds the letter case, as LCDd does. */
static int choose(const struct option_value *given, const char *const *words)
{
    for (int i = 0; words[i]; i++)
        if (streq(words[i], given->value))
            return i;
    return refuse_malformed(given);
}

static void *member_of(const struct option_value *given)
{
    return (char *)given->item + given->place;
}

static int set_boolean(const struct option_value *given)
{
    int index = choose(given, (const char *const[]){"false", "true", NULL});

    if (index >= 0)
        *(bool *)member_of(given) = index;
    return MIN(index, 0);
}

static int set_state(const struct option_value *given)
{
    int index = choose(given, checkbox_names);

    if (index >= 0)
        given->item->value = index;
    return MIN(index, 0);
}

static int set_between(const struct option_value *given, int least, int most)
{
    char *end;
    long long number = strtoll(given->value, &end, 0);

    if (*end || end == given->value)
        return refuse_malformed(given);
    if (number < least || number > most)
        return refuse(given, "Value out of range at option");
    *(int *)member_of(given) = (int)number;
    return 0;
}

static int set_number(const struct option_value *given)
{
    return set_between(given, INT_MIN, INT_MAX);
}

static int set_length(const struct option_value *given)
{
    return set_between(given, 0, EDITOR_MOST_PLACES);
}

static int set_text(const struct option_value *given)
{
    AUTO_FREE char *text = NULL;
    int r = text_read(&text, given->value, given->encoding, given->problem);

    return r < 0 ? r
                 : menus_set_string(given->menus, given->item, given->place, text, given->problem);
}

/* For text that is sent back to the client in an event. It also records the client's encoding,
 * unless the text is plain ASCII and so does not show it. */
static int set_returned_text(const struct option_value *given)
{
    int r = set_text(given);

    for (const char *at = given->value; r == 0 && *at; at++)
        if (*at & 0x80 || given->encoding != LCDPROC_AUTO) {
            given->item->is_bytewise = text_is_bytewise(given->value, given->encoding);
            break;
        }
    return r;
}

static int set_address(const struct option_value *given)
{
    struct option_value as_latin1 = *given;

    as_latin1.encoding = LCDPROC_LATIN1;
    return set_text(&as_latin1);
}

static int set_target(const struct option_value *given)
{
    struct menu_item *item = given->item;
    bool is_next = given->place == STRING_NEXT;

    if (!menus_is_target(item, given->value))
        return problem_set(given->problem, EINVAL, NULL, "Cannot find %s '%.70s' for item '%.70s'",
                           is_next ? "successor" : "predecessor", given->value, item->id);
    if (is_next && item->type == ITEM_MENU)
        return problem_set(given->problem, EINVAL, NULL,
                           "Cannot set successor of '%.70s': wrong type 'menu'", item->id);
    return menus_set_string(given->menus, item, given->place, given->value, given->problem);
}

static int set_result(const struct option_value *given)
{
    static const char *const targets[] = {"_none_", "_close_", "_quit_"};
    int index = choose(given, (const char *const[]){"none", "close", "quit", NULL});

    return index < 0 ? index
                     : menus_set_string(given->menus, given->item, STRING_NEXT, targets[index],
                                        given->problem);
}

#define FOR(type) (1U << ITEM_##type)
#define FOR_ALL UINT_MAX
#define AT(member) offsetof(struct menu_item, member)

static const struct item_option {
    const char *name;
    unsigned types;
    int (*set)(const struct option_value *given);
    size_t place; /* the offset of a member, or which string */
} options[] = {
    {"-text", FOR_ALL, set_text, STRING_TEXT},
    {"-is_hidden", FOR_ALL, set_boolean, AT(is_hidden)},
    {"-prev", FOR_ALL, set_target, STRING_PREV},
    {"-next", FOR_ALL, set_target, STRING_NEXT},
    {"-menu_result", FOR(ACTION), set_result, STRING_NEXT},
    {"-value", FOR(CHECKBOX), set_state, AT(value)},
    {"-value", FOR(RING) | FOR(SLIDER) | FOR(NUMERIC), set_number, AT(value)},
    {"-value", FOR(ALPHA), set_returned_text, STRING_VALUE},
    {"-value", FOR(IP), set_address, STRING_VALUE},
    {"-allow_gray", FOR(CHECKBOX), set_boolean, AT(allows_gray)},
    {"-strings", FOR(RING), set_text, STRING_CHOICES},
    {"-minvalue", FOR(SLIDER) | FOR(NUMERIC), set_number, AT(least)},
    {"-maxvalue", FOR(SLIDER) | FOR(NUMERIC), set_number, AT(most)},
    {"-stepsize", FOR(SLIDER), set_number, AT(step)},
    {"-mintext", FOR(SLIDER), set_text, STRING_LEAST},
    {"-maxtext", FOR(SLIDER), set_text, STRING_MOST},
    {"-minlength", FOR(ALPHA), set_number, AT(least)},
    {"-maxlength", FOR(ALPHA), set_length, AT(most)},
    {"-password_char", FOR(ALPHA), set_text, STRING_MASK},
    {"-allow_caps", FOR(ALPHA), set_boolean, AT(allows_capitals)},
    {"-allow_noncaps", FOR(ALPHA), set_boolean, AT(allows_small_letters)},
    {"-allow_numbers", FOR(ALPHA), set_boolean, AT(allows_digits)},
    {"-allowed_extra", FOR(ALPHA), set_returned_text, STRING_EXTRA},
    {"-v6", FOR(IP), set_boolean, AT(is_v6)},
};

/* NULL, with the problem set, if the item has no such option. */
static const struct item_option *find_option(const struct option_value *given)
{
    const char *reason = given->name[0] == '-' ? "Unknown option" : "Found non-option";

    for (const struct item_option *each = options; each < options + ARRAY_SIZE(options); each++) {
        if (!streq(each->name, given->name))
            continue;
        if (each->types & (1U << given->item->type))
            return each;
        reason = "Option not valid for menuitem type";
    }
    refuse(given, reason);
    return NULL;
}

static void cut_to_length(struct menus *menus, struct menu_item *alpha)
{
    char *value = alpha->strings[STRING_VALUE];
    const char *end = value;

    if (!value)
        return;
    for (int i = 0; i < alpha->most && *end; i++)
        text_take(&end);
    menus->bytes -= strlen(end);
    value[end - value] = '\0';
}

/* This runs after each option, so the order of the options matters. */
static void keep_in_limits(struct menus *menus, struct menu_item *item)
{
    if (item->type == ITEM_SLIDER) {
        item->value = MAX(item->least, MIN(item->value, item->most));
    } else if (item->type == ITEM_RING) {
        int count = item_state_count(item);
        item->value = (item->value % count + count) % count;
    } else if (item->type == ITEM_ALPHA) {
        cut_to_length(menus, item);
    }
    if (item == menus->open && item_has_editor(item))
        editor_start(&menus->editor, item);
}

int item_options_apply_next(struct menus *menus, struct menu_item *item, const char *const **words,
                            enum lcdproc_encoding encoding, struct problem *problem)
{
    const char *name = *(*words)++;
    struct option_value given = {
        menus, item, name, **words, .encoding = encoding, .problem = problem};
    const struct item_option *option = find_option(&given);

    if (!option)
        return -EINVAL;
    if (!given.value)
        return refuse(&given, "Missing value at option");
    given.place = option->place;

    int r = option->set(&given);
    /* LCDd answers a wrong -menu_result with two lines, and clients count them. */
    *words += r == 0 || option->set != set_result;
    if (r == 0)
        keep_in_limits(menus, item);
    return r;
}

int item_options_apply(struct menus *menus, struct menu_item *item, const char *name,
                       const char *value, enum lcdproc_encoding encoding, struct problem *problem)
{
    const char *const *words = (const char *const[]){name, value, NULL};

    return item_options_apply_next(menus, item, &words, encoding, problem);
}

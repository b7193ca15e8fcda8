/* buttons = ( ... ) */
#include <errno.h>

#include "config/groups/groups.h"
#include "config/groups/pins.h"
#include "config/groups/product.h"
#include "config/key_roles.h"

enum { MOST_BUTTONS = 32 };

const char *const button_action_names[] = {"next",      "previous", "pause", "dismiss",
                                           "backlight", "show",     "none",  NULL};

/* The keys that every panel with keys has, and their default actions. */
static const struct {
    const char *key;
    enum button_action action;
} usual_keys[] = {
    {"Up", BUTTON_PREVIOUS}, {"Down", BUTTON_NEXT},     {"Left", BUTTON_PREVIOUS},
    {"Right", BUTTON_NEXT},  {"Enter", BUTTON_DISMISS},
};

#define AT(member) .offset = offsetof(struct button_settings, member)

static const struct setting button_table[] = {
    {"line", &type_integer, AT(wiring.line), RANGE(0, HIGHEST_GPIO_LINE)},
    {"panel_key", &type_string, AT(panel_key), .check = check_name},
    {"action", &type_keyword, AT(action), .words = button_action_names, DEFAULT("none")},
    {"page", &type_string, AT(page), .check = check_name},
    {"key", &type_string, AT(key), .check = check_name},
    {"chip", &type_string, AT(wiring.chip)},
    {"active_high", &type_boolean, AT(wiring.active_high)},
    {"debounce_ms", &type_milliseconds, AT(wiring.debounce), RANGE(0, 1000), DEFAULT(30)},
    {0},
};

static int finish_action(struct button_settings *button, struct problem *problem)
{
    if (button->action == BUTTON_SHOW && !button->page)
        return problem_set(problem, EINVAL, "page", "is required with action = \"show\"");
    if (button->action != BUTTON_SHOW && button->page)
        return problem_set(problem, EINVAL, "page", "goes only with action = \"show\"");
    if (button->action == BUTTON_NONE && !button->key && !button->panel_key)
        return problem_set(problem, EINVAL, "action",
                           "a button needs an action, such as \"next\", or a key to report");
    return default_string(&button->key, problem, "%s",
                          button->panel_key ?: button->page ?: button_action_names[button->action]);
}

static bool panel_has_keys(const struct settings *settings)
{
    const struct wiring *wiring = &settings->display.wiring;
    const struct product *product = product_of(settings);

    return wiring->kind == BUS_LCDPROC ||
           (product ? product->expander : wiring->i2c.expander) == EXPANDER_PLATE;
}

static bool is_usual_key(const char *key)
{
    for (size_t i = 0; i < ARRAY_SIZE(usual_keys); i++)
        if (streq(usual_keys[i].key, key))
            return true;
    return false;
}

static int finish_panel_key(struct settings *settings, size_t index, struct problem *problem)
{
    struct button_settings *button = &settings->buttons[index];
    const char *field = button->panel_key ? "panel_key" : "key";

    if (!panel_has_keys(settings))
        return problem_set(problem, EINVAL, "line",
                           "is required, since this panel has no keys of its own");
    int r = default_string(&button->panel_key, problem, "%s", button->key);
    if (r < 0)
        return r;
    bool through_lcdd = settings->display.wiring.kind == BUS_LCDPROC;
    if (through_lcdd ? key_role_of(button->panel_key) == ROLE_NONE
                     : !is_usual_key(button->panel_key))
        return problem_set(
            problem, EINVAL, field,
            "without a line, a button is one of the panel's keys: Up, Down, Left, Right, %s",
            through_lcdd ? "Enter, Escape or Menu" : "or Enter, which is marked Select");
    for (size_t i = 0; i < index; i++)
        if (settings->buttons[i].panel_key &&
            streq(settings->buttons[i].panel_key, button->panel_key))
            return problem_set(problem, EINVAL, field, "%s is already used for buttons[%zu]",
                               button->panel_key, i);
    return 0;
}

static int finish_wiring(struct settings *settings, size_t index, struct problem *problem)
{
    const struct wiring *panel = &settings->display.wiring;
    struct button_wiring *button = &settings->buttons[index].wiring;

    if (settings->buttons[index].panel_key)
        return problem_set(problem, EINVAL, "panel_key", "give either line or panel_key, not both");
    if (!button->chip && !panel->gpio.chip)
        return problem_set(problem, EINVAL, "chip",
                           "is required when there is no display.gpio.chip to go by");
    int r = default_string(&button->chip, problem, "%s", panel->gpio.chip);
    if (r < 0)
        return r;
    const char *signal = pins_signal_on(&panel->gpio.pins, button->line);
    if (signal && panel->kind == BUS_GPIO && streq(button->chip, panel->gpio.chip))
        return problem_set(problem, EINVAL, "line", "%d is already used for display.gpio.%s",
                           button->line, signal);
    for (size_t i = 0; i < index; i++) {
        const struct button_wiring *other = &settings->buttons[i].wiring;
        if (!settings->buttons[i].panel_key && other->line == button->line &&
            streq(other->chip, button->chip))
            return problem_set(problem, EINVAL, "line", "%d is already used for buttons[%zu]",
                               button->line, i);
    }
    return 0;
}

static int read_button(json_t *item, size_t index UNUSED, void *target, struct problem *problem)
{
    struct settings *settings = target;
    struct button_settings *button = &settings->buttons[settings->button_count++];

    int r = table_read(button_table, item, button, problem);
    return r < 0 ? r : finish_action(button, problem);
}

static int finish_button(json_t *item, size_t index, void *settings, struct problem *problem)
{
    return json_object_get(item, "line") ? finish_wiring(settings, index, problem)
                                         : finish_panel_key(settings, index, problem);
}

static int make_room(struct settings *settings, struct problem *problem)
{
    if (!settings->buttons)
        settings->buttons =
            calloc(MOST_BUTTONS + ARRAY_SIZE(usual_keys), sizeof *settings->buttons);
    return settings->buttons ? 0 : problem_no_memory(problem);
}

static bool is_taken(const struct settings *settings, const char *key)
{
    for (size_t i = 0; i < settings->button_count; i++) {
        const struct button_settings *button = &settings->buttons[i];
        const char *name = button->panel_key ?: button->key;

        if (name && streq(name, key))
            return true;
    }
    return false;
}

static int add_usual_keys(struct settings *settings, struct problem *problem)
{
    int r = make_room(settings, problem);

    for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(usual_keys); i++) {
        if (is_taken(settings, usual_keys[i].key))
            continue;

        struct button_settings *button = &settings->buttons[settings->button_count++];
        button->action = usual_keys[i].action;
        r = default_string(&button->panel_key, problem, "%s", usual_keys[i].key);
        if (r >= 0)
            r = finish_action(button, problem);
    }
    return r;
}

/* An empty list leaves the panel's keys without actions. */
int buttons_finish(struct settings *settings, json_t *group, struct problem *problem)
{
    int r = group ? read_each(group, MOST_BUTTONS, finish_button, settings, problem) : 0;

    if (r < 0 || !panel_has_keys(settings) || (group && settings->button_count == 0))
        return r;
    return add_usual_keys(settings, problem);
}

static int read_buttons(const struct setting *key UNUSED, json_t *value, void *target,
                        struct problem *problem)
{
    struct settings *settings = target;

    int r = make_room(settings, problem);
    return r < 0 ? r : read_each(value, MOST_BUTTONS, read_button, settings, problem);
}

static void note_difference(void *context, const char *key UNUSED)
{
    *(bool *)context = false;
}

static bool equal_buttons(const void *a, const void *b)
{
    const struct settings *left = a, *right = b;
    bool equal = left->button_count == right->button_count;

    for (size_t i = 0; equal && i < left->button_count; i++)
        table_compare(button_table, "", &left->buttons[i], &right->buttons[i], note_difference,
                      &equal);
    return equal;
}

static void free_buttons(void *target)
{
    struct settings *settings = target;

    for (size_t i = 0; i < settings->button_count; i++)
        table_free(button_table, &settings->buttons[i]);
    free(settings->buttons);
}

const struct setting_type type_buttons = {
    .read = read_buttons, .equal = equal_buttons, .free = free_buttons};

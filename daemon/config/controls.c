/* buttons = ( ... ) */
#include <errno.h>

#include "config/pins.h"
#include "config/sections.h"

enum { MOST_BUTTONS = 32 };

const char *const button_action_names[] = {"next",      "previous", "pause", "dismiss",
                                           "backlight", "show",     "none",  NULL};

#define AT(member) .offset = offsetof(struct button_settings, member)

static const struct key button_keys[] = {
    {"line", &type_integer, AT(wiring.line), RANGE(0, HIGHEST_GPIO_LINE), .required = true},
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
    if (button->action == BUTTON_NONE && !button->key)
        return problem_set(problem, EINVAL, "action",
                           "a button needs an action, such as \"next\", or a key to report");
    return default_string(&button->key, problem, "%s",
                          button->page ? button->page : button_action_names[button->action]);
}

static int finish_wiring(json_t *item UNUSED, size_t index, void *target, struct problem *problem)
{
    struct settings *settings = target;
    const struct wiring *panel = &settings->display.wiring;
    struct button_wiring *button = &settings->buttons[index].wiring;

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
        if (other->line == button->line && streq(other->chip, button->chip))
            return problem_set(problem, EINVAL, "line", "%d is already used for buttons[%zu]",
                               button->line, i);
    }
    return 0;
}

static int read_button(json_t *item, size_t index UNUSED, void *target, struct problem *problem)
{
    struct settings *settings = target;
    struct button_settings *button = &settings->buttons[settings->button_count++];

    int r = table_read(button_keys, item, button, problem);
    return r < 0 ? r : finish_action(button, problem);
}

int buttons_finish(struct settings *settings, json_t *group, struct problem *problem)
{
    return group ? read_each(group, MOST_BUTTONS, finish_wiring, settings, problem) : 0;
}

static int read_buttons(const struct key *key UNUSED, json_t *value, void *target,
                        struct problem *problem)
{
    struct settings *settings = target;

    settings->buttons = calloc(MOST_BUTTONS, sizeof *settings->buttons);
    return settings->buttons ? read_each(value, MOST_BUTTONS, read_button, settings, problem)
                             : problem_no_memory(problem);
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
        table_compare(button_keys, "", &left->buttons[i], &right->buttons[i], note_difference,
                      &equal);
    return equal;
}

static void free_buttons(void *target)
{
    struct settings *settings = target;

    for (size_t i = 0; i < settings->button_count; i++)
        table_free(button_keys, &settings->buttons[i]);
    free(settings->buttons);
}

const struct key_type type_buttons = {
    .read = read_buttons, .equal = equal_buttons, .free = free_buttons};

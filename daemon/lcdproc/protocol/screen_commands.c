#include <errno.h>
#include <limits.h>

#include "base/words.h"
#include "lcdproc/protocol/handlers.h"
#include "lcdproc/protocol/tokens.h"
#include "lcdproc/screen.h"

int command_screen_add(const struct command *command)
{
    if (screen_find(command->client, command->arguments[0]))
        return command_refuse(command, "Screen already exists");
    return screen_add(command->client, command->arguments[0], command->problem);
}

int command_screen_del(const struct command *command)
{
    struct client_screen *screen = screen_find(command->client, command->arguments[0]);

    if (!screen)
        return command_refuse(command, "Unknown screen id");
    if (screen->is_visible)
        screen_await_successor(screen);
    screen_remove(screen);
    return 0;
}

/* One option of screen_set. As in LCDd, most ignore a value that makes no sense, and still
 * succeed. */
struct screen_option {
    const struct command *command;
    struct client_screen *screen;
    const char *value;
    int number; /* the number that the value starts with */
};

/* The name would only show in a menu. */
static int set_name(UNUSED const struct screen_option *option)
{
    return 0;
}

static int set_width(const struct screen_option *option)
{
    if (option->number > 0)
        option->screen->width = option->number;
    return 0;
}

static int set_height(const struct screen_option *option)
{
    if (option->number > 0)
        option->screen->canvas.params.height = MIN(option->number, PARAMS_MOST);
    return 0;
}

static int set_priority(const struct screen_option *option)
{
    static const char *const ranks[] = {"hidden", "background", "info", "foreground",
                                        "alert",  "input",      NULL};
    enum { LAST_FOREGROUND = 64, LAST_INFO = 191 };
    int rank = words_find(ranks, option->value);

    if (option->number > LAST_INFO)
        rank = RANK_BACKGROUND;
    else if (option->number > 0)
        rank = option->number > LAST_FOREGROUND ? RANK_INFO : RANK_FOREGROUND;
    if (rank < 0)
        return command_refuse(option->command, "invalid argument at -priority");
    option->screen->rank = rank;
    return 0;
}

static int set_duration(const struct screen_option *option)
{
    if (option->number > 0)
        option->screen->duration_ticks = option->number;
    return 0;
}

static int set_timeout(const struct screen_option *option)
{
    if (option->number > 0)
        screen_set_timeout(option->screen, option->number * TICK_USEC);
    return 0;
}

/* "open" leaves the choice to the server. lcdd turns it off, since it would cost wake-ups. */
static int set_heartbeat(const struct screen_option *option)
{
    static const char *const modes[] = {"on", "off", "open", NULL};
    int mode = words_find(modes, option->value);

    if (mode >= 0)
        option->screen->has_heartbeat = mode == 0;
    return 0;
}

static int set_backlight(const struct screen_option *option)
{
    if (!light_set(&option->screen->light, option->value))
        command_answer(option->command, command_refuse(option->command, "unknown backlight mode"));
    return 0;
}

static int set_cursor(const struct screen_option *option)
{
    static const char *const styles[] = {"off", "on", "under", "block", NULL};
    int style = words_find(styles, option->value);

    if (style >= 0)
        option->screen->cursor = style;
    return 0;
}

static int move_cursor(const struct screen_option *option, int *place, int last)
{
    if (option->number < 1 || option->number > last)
        return command_refuse(option->command, "Cursor position outside screen");
    *place = option->number;
    return 0;
}

static int set_cursor_x(const struct screen_option *option)
{
    return move_cursor(option, &option->screen->cursor_x, option->screen->width);
}

static int set_cursor_y(const struct screen_option *option)
{
    return move_cursor(option, &option->screen->cursor_y, option->screen->canvas.params.height);
}

/* Applies the option that `*rest` starts with, and moves past it. */
static int set_option(const struct command *command, struct client_screen *screen,
                      const char *const **rest)
{
    static const struct {
        const char *name;
        int (*set)(const struct screen_option *option);
    } setters[] = {
        {"name", set_name},           {"wid", set_width},           {"hgt", set_height},
        {"priority", set_priority},   {"duration", set_duration},   {"timeout", set_timeout},
        {"heartbeat", set_heartbeat}, {"backlight", set_backlight}, {"cursor", set_cursor},
        {"cursor_x", set_cursor_x},   {"cursor_y", set_cursor_y},
    };
    const char *name = token_option(*(*rest)++), *value = **rest;

    for (size_t i = 0; i < ARRAY_SIZE(setters); i++) {
        if (!streq(setters[i].name, name))
            continue;
        if (!value)
            return problem_set(command->problem, EINVAL, NULL, "-%s requires a parameter", name);
        ++*rest;
        return setters[i].set(
            &(struct screen_option){command, screen, value, token_number(value, INT_MAX)});
    }
    return command_refuse(command, "invalid parameter");
}

int command_screen_set(const struct command *command)
{
    struct client_screen *screen = screen_find(command->client, command->arguments[0]);

    if (command->count == 1)
        return command_refuse(command, "What do you want to set?");
    if (!screen)
        return command_refuse(command, "Unknown screen id");
    for (const char *const *rest = command->arguments + 1; *rest;)
        command_answer(command, set_option(command, screen, &rest));
    screen_update(screen);
    return ANSWERED;
}

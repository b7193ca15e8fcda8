#include "lcdproc/protocol/session.h"

#include <errno.h>

#include "lcdproc/client.h"
#include "lcdproc/menu_page.h"
#include "lcdproc/protocol/handlers.h"
#include "lcdproc/protocol/tokens.h"
#include "lcdproc/screen.h"
#include "lcdproc/text.h"

enum { NAME_BYTES = 256 };

/* Clients match this line strictly: they want that name, a plain version and nothing after it. */
static int hello(const struct command *command)
{
    struct size size = content_size(command->client->clients->content);

    if (command->count > 0)
        command_answer(command, command_refuse(command, "extra parameters ignored"));
    command->client->has_greeted = true;
    client_say(command->client,
               "connect LCDproc 0.5.9 protocol 0.3 lcd wid %u hgt %u cellwid %d cellhgt %d",
               size.cols, size.rows, GLYPH_WIDTH, GLYPH_HEIGHT);
    return ANSWERED;
}

static int bye(const struct command *command)
{
    command->client->is_leaving = true;
    return ANSWERED;
}

static int noop(const struct command *command)
{
    client_say(command->client, "noop complete");
    return ANSWERED;
}

static int info(const struct command *command)
{
    if (command->count > 0)
        command_answer(command, command_refuse(command, "Extra arguments ignored..."));
    client_say(command->client, "lcdd " LCDD_VERSION);
    return ANSWERED;
}

/* The client's name becomes the title of its menu. */
static int set_name(const struct command *command, const char *name)
{
    char *copy = strndup(name, text_fitting(name, NAME_BYTES));

    if (!copy)
        return problem_no_memory(command->problem);
    free(TAKE(command->client->name, copy));
    return 0;
}

static int client_set(const struct command *command)
{
    if (streq(token_option(command->arguments[0]), "name"))
        return set_name(command, command->arguments[1]);
    for (size_t i = 0; i < command->count; i++)
        command_answer(command,
                       problem_set(command->problem, EINVAL, NULL, "invalid parameter (%s)",
                                   token_option(command->arguments[i])));
    return ANSWERED;
}

static int backlight(const struct command *command)
{
    struct client *client = command->client;
    struct client_screen *showing = screen_showing(client->clients);

    light_set(&client->light, command->arguments[0]);
    if (showing && showing->client == client)
        screen_update(showing);
    return 0;
}

static int read_integer(const struct command *command, long *number)
{
    char *end;

    *number = strtol(command->arguments[0], &end, 0);
    return *end || end == command->arguments[0] ? command_refuse(command, "invalid parameter...")
                                                : 0;
}

/* As LCDd on a display that has no spare outputs. */
static int output(const struct command *command)
{
    long ignored;

    if (streq(command->arguments[0], "on") || streq(command->arguments[0], "off"))
        return 0;
    return read_integer(command, &ignored);
}

/* LCDd does not sleep either. */
static int pretend_to_sleep(const struct command *command)
{
    long seconds;

    if (read_integer(command, &seconds) < 0)
        return -EINVAL;
    client_say(command->client, "sleeping %ld seconds", MAX(1, MIN(seconds, 60)));
    return command_refuse(command, "ignored (not fully implemented)");
}

enum { ANY = TOKENS_MOST };

static const struct command_handler {
    const char *name;
    int (*run)(const struct command *command);
    size_t least, most; /* arguments */
    const char *usage;
} handlers[] = {
    {"widget_set", command_widget_set, 3, ANY, "<screenid> <widgetid> <widget-SPECIFIC-data>"},
    {"widget_add", command_widget_add, 3, 5, "<screenid> <widgetid> <widgettype> [-in <id>]"},
    {"widget_del", command_widget_del, 2, 2, "<screenid> <widgetid>"},
    {"screen_add", command_screen_add, 1, 1, "<screenid>"},
    {"screen_del", command_screen_del, 1, 1, "<screenid>"},
    {"screen_set", command_screen_set, 1, ANY,
     "<id> [-name <name>] [-wid <width>] [-hgt <height>] [-priority <prio>] [-duration <int>] "
     "[-timeout <int>] [-heartbeat <type>] [-backlight <type>] [-cursor <type>] "
     "[-cursor_x <xpos>] [-cursor_y <ypos>]"},
    {"client_set", client_set, 2, 2, "-name <name>"},
    {"client_add_key", command_client_add_key, 1, ANY, "[-exclusively|-shared] {<key>}+"},
    {"client_del_key", command_client_del_key, 1, ANY, "{<key>}+"},
    {"key_add", command_key_add, 2, ANY, "<screenid> {<key>}+"},
    {"key_del", command_key_del, 2, ANY, "<screenid> {<key>}+"},
    {"backlight", backlight, 1, 1, "{on|off|toggle|blink|flash}"},
    {"output", output, 1, 1, "{on|off|<num>}"},
    {"sleep", pretend_to_sleep, 1, 1, "<secs>"},
    {"hello", hello, .most = ANY},
    {"bye", bye, .most = ANY},
    {"noop", noop, .most = ANY},
    {"info", info, .most = ANY},
    {"menu_add_item", command_menu_add_item, .most = ANY},
    {"menu_set_item", command_menu_set_item, 3, ANY, "<menuid> <itemid> {<option>}+"},
    {"menu_del_item", command_menu_del_item, 1, 2, "<menuid> <itemid>"},
    {"menu_goto", command_menu_goto, 1, 2, "<menuid> [<predecessor_id>]"},
    {"menu_set_main", command_menu_set_main, 1, 1, "<menuid>"},
};

static int dispatch(const struct command *command, const char *name)
{
    const struct command_handler *handler = handlers;

    while (!streq(handler->name, name))
        if (++handler == handlers + ARRAY_SIZE(handlers))
            return problem_set(command->problem, EINVAL, NULL, "Invalid command \"%.70s\"", name);
    if (!command->client->has_greeted && handler->run != hello && handler->run != bye)
        return problem_set(command->problem, EINVAL, NULL, "Function returned error \"%s\"", name);
    if (command->count < handler->least || command->count > handler->most)
        return problem_set(command->problem, EINVAL, NULL, "Usage: %s %s", name, handler->usage);
    return handler->run(command);
}

/* Runs the command on one line, and answers it. `line` is modified. */
static void run_line(struct client *client, char *line)
{
    struct tokens tokens;
    struct problem problem;
    struct command command = {client, tokens.at + 1, .problem = &problem};

    /* Any web page can make a browser post lines to this port, but not without this header. */
    if (strncasecmp(line, "Host:", strlen("Host:")) == 0) {
        command_answer(&command, command_refuse(&command, "this port speaks LCDproc, not HTTP"));
        client->is_leaving = true;
    } else if (!tokens_split(&tokens, line)) {
        command_answer(&command, command_refuse(&command, "Could not parse command"));
    } else {
        command.count = MAX(tokens.count, 1) - 1;
        command_answer(&command, dispatch(&command, tokens.at[0] ?: ""));
    }
}

static void end_line(struct client *client)
{
    if (client->line_is_too_long)
        client_say(client, "huh? the line is over the limit of %d KiB", QUOTA_BODY_BYTES / 1024);
    else if (client->line.size > 0)
        run_line(client, client->line.data);
    client->line_is_too_long = false;
    buffer_release(&client->line);
}

void session_feed(struct client *client, const char *bytes, size_t size)
{
    for (const char *end = bytes + size; bytes < end && !client->is_leaving;) {
        const char *stop = bytes;

        while (stop < end && *stop != '\n' && *stop != '\r' && *stop != '\0')
            stop++;
        client->line_is_too_long |= client->line.size + (stop - bytes) > QUOTA_BODY_BYTES;
        if (!client->line_is_too_long && !client_append(client, &client->line, bytes, stop - bytes))
            return;
        if (stop == end)
            return;
        end_line(client);
        bytes = stop + 1;
    }
}

void session_end(struct client *client)
{
    struct menus *menus = &client->clients->menus;
    struct menu_item *root = menus_root_of(menus, client);

    if (root) {
        menus_remove(menus, root);
        menu_page_update(client->clients);
    }
    screens_remove_all(client);
    client_clear(client);
}

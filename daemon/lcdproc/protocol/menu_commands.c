#include "lcdproc/menu/item_options.h"
#include "lcdproc/menu_page.h"
#include "lcdproc/protocol/handlers.h"

static struct menus *menus_of(const struct command *command)
{
    return &command->client->clients->menus;
}

static struct menu_item *root_of(const struct command *command)
{
    return menus_root_of(menus_of(command), command->client);
}

static bool names_root(const char *id)
{
    return !id[0] || streq(id, ROOT_ID);
}

static struct menu_item *find_menu(const struct command *command, const char *id)
{
    return names_root(id) ? root_of(command) : item_find(root_of(command), id);
}

static int apply(const struct command *command, struct menu_item *item, const char *name,
                 const char *value)
{
    return item_options_apply(menus_of(command), item, name, value,
                              command->client->clients->encoding, command->problem);
}

/* A bad option has a line of its own, and the command still succeeds. */
static void report(const struct command *command, int result)
{
    if (result < 0)
        command_answer(command, result);
}

static void apply_all(const struct command *command, struct menu_item *item,
                      const char *const *words)
{
    while (*words)
        report(command,
               item_options_apply_next(menus_of(command), item, &words,
                                       command->client->clients->encoding, command->problem));
}

static int show_change(const struct command *command)
{
    menu_page_update(command->client->clients);
    return 0;
}

/* With no `parent`, it makes the client's root first. */
static int add_item(const struct command *command, struct menu_item *parent, enum item_type type,
                    struct menu_item **item)
{
    struct client *client = command->client;
    struct menus *menus = menus_of(command);
    struct menu_item *root = NULL;
    int r = 0;

    if (!parent)
        r = menus_add(menus, client, NULL, ROOT_ID, ITEM_MENU, &root, command->problem);
    if (root)
        r = apply(command, root, "-text", client->name);
    if (r == 0)
        r = menus_add(menus, client, parent ?: root, command->arguments[1], type, item,
                      command->problem);
    if (r < 0 && root)
        menus_remove(menus, root);
    return r;
}

int command_menu_add_item(const struct command *command)
{
    const char *const *arguments = command->arguments;
    struct menu_item *parent, *item = NULL;
    enum item_type type = 0;

    if (!menus_of(command)->roles)
        return command_refuse(command, "menus are off, as lcdproc.menu_keys is empty");
    if (!command->client->name)
        return command_refuse(command, "You need to give your client a name first");
    if (command->count < 3)
        return command_refuse(
            command, "Usage: menu_add_item <menuid> <newitemid> <type> [<text>] [<option>]+");
    parent = find_menu(command, arguments[0]);
    if (parent ? parent->type != ITEM_MENU : !names_root(arguments[0]))
        return command_refuse(command, "Cannot find menu id");
    if (streq(arguments[1], ROOT_ID) || item_find(root_of(command), arguments[1]))
        return command_refuse(command, "Item id already in use");
    while (!streq(item_type_names[type], arguments[2]))
        if (!item_type_names[++type])
            return command_refuse(command, "Invalid menuitem type");

    int r = add_item(command, parent, type, &item);
    if (r < 0)
        return r;
    bool has_text = arguments[3] && arguments[3][0] != '-';
    if (has_text)
        report(command, apply(command, item, "-text", arguments[3]));
    apply_all(command, item, arguments + 3 + has_text);
    return show_change(command);
}

/* Ids are unique in the whole tree, so the parent is ignored. Some clients send a made-up one. */
int command_menu_set_item(const struct command *command)
{
    struct menu_item *item = item_find(root_of(command), command->arguments[1]);

    if (!item)
        return command_refuse(command, "Cannot find item");
    apply_all(command, item, command->arguments + 2);
    return show_change(command);
}

int command_menu_del_item(const struct command *command)
{
    struct menu_item *root = root_of(command);
    struct menu_item *item = item_find(root, command->arguments[command->count - 1]);

    if (!item)
        return command_refuse(command, root ? "Cannot find item" : "Client has no menu");
    menus_remove(menus_of(command), item);
    return show_change(command);
}

int command_menu_goto(const struct command *command)
{
    const char *id = command->arguments[0], *predecessor = command->arguments[1];
    struct menu_item *item = streq(id, "_quit_") ? NULL : find_menu(command, id);

    if (!item && !streq(id, "_quit_"))
        return command_refuse(command, "Cannot find menu id");
    if (item && predecessor)
        report(command, apply(command, item, "-prev", predecessor));
    menus_go_to(menus_of(command), item, clock_now());
    return show_change(command);
}

int command_menu_set_main(const struct command *command)
{
    const char *id = command->arguments[0];
    struct menu_item *item = streq(id, "_main_") ? NULL : find_menu(command, id);

    if (!item && id[0] && !streq(id, "_main_"))
        return command_refuse(command, "Cannot find menu id");
    menus_set_main(menus_of(command), item);
    return 0;
}

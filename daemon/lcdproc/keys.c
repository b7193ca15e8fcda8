/* A set of keys is a JSON object: for each name, whether it is held exclusively. */
#include "lcdproc/keys.h"

#include <errno.h>

#include "lcdproc/menu/menu_keys.h"
#include "lcdproc/menu_page.h"
#include "lcdproc/protocol/handlers.h"
#include "lcdproc/screen.h"

enum { MOST_KEYS = 64 };

static int add_key(json_t **keys, const char *key, bool exclusively, struct problem *problem)
{
    if (strlen(key) > QUOTA_NAME_LENGTH)
        return problem_set(problem, E2BIG, NULL, "over the limit of %d characters a key",
                           QUOTA_NAME_LENGTH);
    if (json_object_size(*keys) >= MOST_KEYS && !json_object_get(*keys, key))
        return problem_set(problem, EDQUOT, NULL, "at the limit of %d keys", MOST_KEYS);
    if (!*keys)
        *keys = json_object();
    if (json_object_set_new_nocheck(*keys, key, json_boolean(exclusively)) < 0)
        return problem_no_memory(problem);
    return 0;
}

/* While there are menus, they hold the Menu key exclusively and share their other keys. */
static bool is_free(const struct clients *clients, const char *key, bool exclusively)
{
    enum key_role role = menus_role_of(&clients->menus, key);
    const struct client *client;

    if (role != ROLE_NONE && menus_exist(&clients->menus) && (exclusively || role == ROLE_MENU))
        return false;
    LIST_FOREACH (client, &clients->all, link) {
        const json_t *held = json_object_get(client->keys, key);
        if (held && (exclusively || json_is_true(held)))
            return false;
    }
    return true;
}

static int reserve(struct client *client, const char *key, bool exclusively,
                   struct problem *problem)
{
    if (!is_free(client->clients, key, exclusively))
        return problem_set(problem, EBUSY, NULL, "Could not reserve key \"%s\"", key);
    return add_key(&client->keys, key, exclusively, problem);
}

int command_client_add_key(const struct command *command)
{
    const char *option = command->arguments[0];
    bool has_option = option[0] == '-', exclusively = streq(option, "-exclusively");

    if (has_option && !exclusively && !streq(option, "-shared"))
        command_answer(command,
                       problem_set(command->problem, EINVAL, NULL, "Invalid option: %s", option));
    for (const char *const *key = command->arguments + has_option; *key; key++) {
        int r = reserve(command->client, *key, exclusively, command->problem);
        if (r < 0)
            command_answer(command, r);
    }
    return 0;
}

int command_client_del_key(const struct command *command)
{
    for (const char *const *key = command->arguments; *key; key++)
        json_object_del(command->client->keys, *key);
    return 0;
}

int command_key_add(const struct command *command)
{
    struct client_screen *screen = screen_find(command->client, command->arguments[0]);
    int r = 0;

    if (!screen)
        return command_refuse(command, "Unknown screen id");
    for (const char *const *key = command->arguments + 1; r == 0 && *key; key++)
        r = add_key(&screen->keys, *key, false, command->problem);
    return r;
}

int command_key_del(const struct command *command)
{
    struct client_screen *screen = screen_find(command->client, command->arguments[0]);

    if (!screen)
        return command_refuse(command, "Unknown screen id");
    for (const char *const *key = command->arguments + 1; *key; key++)
        command_answer(command, json_object_del(screen->keys, *key) < 0
                                    ? command_refuse(command, "Key not requested")
                                    : 0);
    return ANSWERED;
}

static bool deliver_to_menus(struct clients *clients, const char *key, bool may_open_menu)
{
    if (scheduler_covers_menus(content_scheduler(clients->content)) ||
        !(clients->menus.open || may_open_menu) || !menus_press(&clients->menus, key, clock_now()))
        return false;
    menu_page_update(clients);
    return true;
}

bool keys_deliver(struct clients *clients, const char *key, bool may_open_menu)
{
    /* A menu that has only just opened is not on the glass yet. */
    const struct client_screen *showing = clients->menus.open ? NULL : screen_showing(clients);
    struct client *client;

    if (showing && json_object_get(showing->keys, key)) {
        client_say(showing->client, "key %s %s", key, showing->canvas.id);
        return true;
    }
    if (deliver_to_menus(clients, key, may_open_menu))
        return true;
    LIST_FOREACH (client, &clients->all, link) {
        const json_t *held = json_object_get(client->keys, key);
        if (json_is_true(held) || (held && showing && showing->client == client)) {
            client_say(client, "key %s", key);
            return true;
        }
    }
    return false;
}

bool keys_are_wanted(const struct clients *clients, const char *key)
{
    const struct client_screen *showing = screen_showing(clients);

    return !is_free(clients, key, true) || (showing && json_object_get(showing->keys, key));
}

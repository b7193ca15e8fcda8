#include "lcdproc/session.h"

#include "lcdproc/commands.h"
#include "lcdproc/menu_page.h"
#include "lcdproc/screen.h"

static void end_line(struct client *client)
{
    if (client->line_is_too_long)
        client_say(client, "huh? the line is over the limit of %d KiB", QUOTA_BODY_BYTES / 1024);
    else if (client->line.size > 0)
        commands_run(client, client->line.data);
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

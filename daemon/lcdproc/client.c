#include "lcdproc/client.h"

#include <stdarg.h>
#include <stdio.h>

bool client_append(struct client *client, struct buffer *buffer, const char *bytes, size_t size)
{
    if (buffer->size + size >= buffer->room) {
        size_t room = MAX(2 * buffer->room, buffer->size + size + 1);
        char *data = realloc(buffer->data, room);

        if (!data) {
            client->is_leaving = true;
            return false;
        }
        buffer->data = data;
        buffer->room = room;
    }
    *(char *)mempcpy(buffer->data + buffer->size, bytes, size) = '\0';
    buffer->size += size;
    return true;
}

void buffer_release(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct buffer){0};
}

static void tell_menu_event(void *client, const char *event)
{
    client_say(client, "menuevent %s", event);
}

void clients_init(struct clients *clients, sd_event *loop, struct content *content,
                  const struct lcdproc_settings *settings)
{
    *clients = (struct clients){loop, content, .encoding = settings->encoding};
    menus_init(&clients->menus, content_size(content), settings->menu_roles, tell_menu_event);
}

void client_init(struct client *client, struct clients *clients, void (*on_output)(void *context),
                 void *context)
{
    *client = (struct client){clients, .on_output = on_output, .context = context};
    LIST_INSERT_HEAD(&clients->all, client, link);
}

void client_clear(struct client *client)
{
    LIST_REMOVE(client, link);
    free(client->name);
    json_decref(client->keys);
    buffer_release(&client->line);
    buffer_release(&client->output);
}

void client_say(struct client *client, const char *format, ...)
{
    char *line;
    va_list arguments;

    va_start(arguments, format);
    int length = vasprintf(&line, format, arguments);
    va_end(arguments);
    if (length < 0) {
        client->is_leaving = true;
    } else {
        /* An id may hold an escaped line end. */
        for (char *at = line; (at = strpbrk(at, "\r\n"));)
            *at = ' ';
        line[length] = '\n';
        client_append(client, &client->output, line, length + 1);
        free(line);
    }
    client->on_output(client->context);
}

void client_take_output(struct client *client, size_t size)
{
    struct buffer *output = &client->output;

    output->size -= size;
    if (output->size == 0)
        buffer_release(output);
    else
        memmove(output->data, output->data + size, output->size);
}

#include "lcdproc/client.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/macro.h"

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

bool light_set(struct light_request *light, const char *word)
{
    if (streq(word, "toggle") && light->level != LIGHT_OPEN)
        word = light->level == LIGHT_ON ? "off" : "on";

    if (streq(word, "on"))
        *light = (struct light_request){.level = LIGHT_ON};
    else if (streq(word, "off"))
        *light = (struct light_request){.level = LIGHT_OFF};
    else if (streq(word, "open"))
        *light = (struct light_request){.level = LIGHT_OPEN};
    else if (streq(word, "blink"))
        light->effect = LIGHT_BLINK;
    else if (streq(word, "flash"))
        light->effect = LIGHT_FLASH;
    else
        return streq(word, "toggle");
    return true;
}

bool light_is_lit(struct light_request client, struct light_request screen, struct ticks *ticks)
{
    bool client_cares = client.level != LIGHT_OPEN || client.effect != LIGHT_STEADY;
    struct light_request light = client_cares ? client : screen;
    bool is_inverted = (light.effect == LIGHT_BLINK && ticks_pulse(ticks, 2, 16)) ||
                       (light.effect == LIGHT_FLASH && ticks_pulse(ticks, 1, 8));

    return (light.level != LIGHT_OFF) != is_inverted;
}

#include "support/lcdproc_rig.h"

#include <stdio.h>

#include "config/key_roles.h"
#include "content/compose.h"
#include "panel/hd44780/hd44780_types.h"
#include "support/unit.h"

static void count_change(void *rig, UNUSED unsigned changed)
{
    ((struct rig *)rig)->changes++;
}

static void wait_to_be_asked(UNUSED void *context)
{
}

void rig_init(struct rig *rig, struct size size)
{
    struct clients *clients = &rig->clients;

    /* Ahead of the real clock, by which a command starts a turn. */
    *rig = (struct rig){.began = clock_now() + 3600 * USEC_PER_SEC};
    assert_true(sd_event_new(&clients->loop) >= 0);
    assert_int_equal(content_new(&clients->content, clients->loop, size,
                                 hd44780_charset(ROM_A00, size), count_change, rig),
                     0);
    clients_init(clients, clients->loop, clients->content,
                 &(struct lcdproc_settings){.menu_roles = ROLES_ALL});
    client_init(&rig->first, clients, wait_to_be_asked, NULL);
    client_init(&rig->second, clients, wait_to_be_asked, NULL);
    rig_ask(rig, &rig->first, "hello");
    rig_ask(rig, &rig->second, "hello");
}

void rig_clear(struct rig *rig)
{
    session_end(&rig->first);
    session_end(&rig->second);
    assert_int_equal(content_bytes(rig->clients.content), 0);
    content_free(rig->clients.content);
    sd_event_unref(rig->clients.loop);
}

const char *rig_ask(struct rig *rig, struct client *client, const char *format, ...)
{
    AUTO_FREE char *lines = NULL;
    va_list arguments;

    va_start(arguments, format);
    int length = vasprintf(&lines, format, arguments);
    va_end(arguments);
    assert_true(length >= 0);
    session_feed(client, lines, length + 1);

    snprintf(rig->replies, sizeof rig->replies, "%s", client->output.data ?: "");
    client_take_output(client, client->output.size);
    for (char *at = rig->replies; (at = strchr(at, '\n'));)
        *at = '|';
    return rig->replies;
}

void rig_draw(struct rig *rig, const char *widget)
{
    const char *parameters = strchr(widget, ' ');
    int kind_length = (int)strcspn(widget, "@ ");
    unsigned id = rig->widget_count++;

    rig_ask(rig, &rig->first, "screen_add s");
    assert_string_equal(rig_ask(rig, &rig->first, "widget_add s %u %.*s %s%.1s\nwidget_set s %u%s",
                                id, kind_length, widget, widget[kind_length] == '@' ? "-in " : "",
                                widget + kind_length + (widget[kind_length] == '@'), id,
                                parameters),
                        "success|success|");
}

const char *rig_look(struct rig *rig, unsigned tick)
{
    struct image image;
    usec_t next;
    char *end = rig->rows;

    assert_int_equal(
        compose_frame(rig->clients.content, rig->began + tick * TICK_USEC, &rig->frame, &next), 0);
    rig->next_tick = next == USEC_NEVER ? -1 : (int)((next - rig->began) / TICK_USEC);
    image_fit(&image, &rig->frame, hd44780_charset(ROM_A00, rig->frame.size), NULL);
    for (unsigned row = 0; row < image.size.rows; row++) {
        image_row_text(&image, row, end);
        end += strlen(end);
        *end++ = '|';
    }
    end[-1] = '\0';
    return rig->rows;
}

/* One client: what it owns, and the lines that wait to be sent to it. */
#pragma once

#include <sys/queue.h>

#include "config/settings.h"
#include "content/content.h"
#include "lcdproc/menu/menus.h"
#include "lcdproc/widgets/ticks.h"

/* What all clients share. */
struct clients {
    sd_event *loop;
    struct content *content;
    enum lcdproc_encoding encoding;
    LIST_HEAD(, client) all;
    unsigned renamed; /* screens whose page name was taken */
    struct menus menus;
    struct menu_page *menu_page; /* NULL while no menu is open */
};

struct buffer {
    char *data;
    size_t size, room;
};

/* What a client, or one of its screens, asks of the backlight. Zero-initialised, it asks
 * nothing. */
struct light_request {
    enum { LIGHT_OPEN, LIGHT_ON, LIGHT_OFF } level;
    enum { LIGHT_STEADY, LIGHT_BLINK, LIGHT_FLASH } effect;
};

/* Takes on, off, toggle, blink, flash or open. False for any other word. */
bool light_set(struct light_request *light, const char *word);

/* The client's setting overrides its screen's. */
bool light_is_lit(struct light_request client, struct light_request screen, struct ticks *ticks);

struct client {
    struct clients *clients;
    bool has_greeted;
    bool is_leaving; /* takes no more input; its connection closes once the output is sent */
    char *name;      /* as it was sent, or NULL */
    struct light_request light;
    json_t *keys;
    LIST_HEAD(, client_screen) screens;

    struct buffer line; /* the line received so far */
    bool line_is_too_long;
    struct buffer output; /* whole lines, not yet sent */
    /* Called when output is added. That happens in the middle of operations, so it should only set
     * a flag. */
    void (*on_output)(void *context);
    void *context;
    LIST_ENTRY(client) link;
};

void clients_init(struct clients *clients, sd_event *loop, struct content *content,
                  const struct lcdproc_settings *settings);

void client_init(struct client *client, struct clients *clients, void (*on_output)(void *context),
                 void *context);
/* For session_end(), once its screens and its menu are gone. */
void client_clear(struct client *client);

/* Appends the bytes and a NUL. Without memory the client is disconnected, since a lost reply would
 * put it out of step. */
bool client_append(struct client *client, struct buffer *buffer, const char *bytes, size_t size);
void buffer_release(struct buffer *buffer);

/* Adds one line to the output. */
void client_say(struct client *client, const char *format, ...) PRINTF_LIKE(2);
void client_take_output(struct client *client, size_t size);

/* A client's screen, and the page that stands for it in the rotation. */
#pragma once

#include "lcdproc/client.h"
#include "lcdproc/widgets/widget_paint.h"

/* LCDproc's priorities, from low to high. */
enum screen_rank {
    RANK_HIDDEN,
    RANK_BACKGROUND,
    RANK_INFO,
    RANK_FOREGROUND,
    RANK_ALERT,
    RANK_INPUT
};

enum cursor_style { CURSOR_OFF, CURSOR_ON, CURSOR_UNDER, CURSOR_BLOCK };

struct client_screen {
    struct client *client;
    struct widget canvas; /* a frame widget as large as the panel, with the screen's id */
    json_t *keys;

    /* After changing any of these, call screen_update(). */
    enum screen_rank rank;
    int duration_ticks;
    int width;
    bool has_heartbeat;
    struct light_request light;
    enum cursor_style cursor;
    int cursor_x, cursor_y;

    char page_name[QUOTA_NAME_LENGTH + 1];
    bool is_visible, is_urgent;
    usec_t joins_at;  /* when it joins the rotation if it is still empty; USEC_NEVER once it has */
    usec_t time_left; /* what was left of its timeout at `visible_since`; or USEC_NEVER */
    usec_t visible_since;
    sd_event_source *timer;
    LIST_ENTRY(client_screen) link;
};

int screen_add(struct client *client, const char *id, struct problem *problem);
struct client_screen *screen_find(const struct client *client, const char *id);
void screen_remove(struct client_screen *screen);
void screens_remove_all(struct client *client);

/* After the panel's size has changed. Each screen keeps the height that its client knows, and
 * scrolls if that no longer fits. */
void screens_resize(struct client *client, struct size size);

/* The screen on the glass, or NULL. */
struct client_screen *screen_showing(const struct clients *clients);

/* Counts a change of size against the screen's limit and the one on all content. */
int screen_account(struct client_screen *screen, size_t freed, size_t wanted,
                   struct problem *problem);

/* Removes the screen once it has been on the glass for that much longer. */
void screen_set_timeout(struct client_screen *screen, usec_t timeout);

void screen_update(struct client_screen *screen);

/* Call this when the screen is about to leave the glass. The frame is kept briefly, in case the
 * client raises another screen. */
void screen_await_successor(const struct client_screen *screen);

/* Call this when the screen's widgets have changed. It costs nothing while the screen is not
 * showing. */
void screen_redraw(struct client_screen *screen);

/* Connects the buttons on GPIO lines, and the panel's own keys, to api/key_dispatch.h, which says
 * what a press does. */
#pragma once

#include "api/api.h"

struct keypad_button;

struct key_watch;

enum { KEYPAD_MOST_POLLED = 8 };

struct keypad {
    struct keypad_button *keys;
    size_t count;
    struct key_watch *watch;                    /* for a panel whose keys are polled */
    const char *polled[KEYPAD_MOST_POLLED + 1]; /* the names that those keys have in events */
};

int keypad_init(struct keypad *keypad, sd_event *loop, struct api *api, struct problem *problem);
/* Call this once the panel is open. */
int keypad_listen_to_panel(struct keypad *keypad, sd_event *loop, struct api *api,
                           struct problem *problem);
void keypad_clear(struct keypad *keypad);

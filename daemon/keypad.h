/* The buttons on GPIO lines, and the panel's own keys. api/press.h says what a press does. */
#pragma once

#include "api/api.h"

struct key;
struct key_watch;

enum { KEYPAD_MOST_POLLED = 8 };

struct keypad {
    struct key *keys;
    size_t count;
    struct key_watch *watch;                    /* for a panel whose keys are polled */
    const char *polled[KEYPAD_MOST_POLLED + 1]; /* what those keys are called */
};

int keypad_init(struct keypad *keypad, sd_event *loop, struct api *api, struct problem *problem);
/* Once the panel is open. */
int keypad_listen_to_panel(struct keypad *keypad, sd_event *loop, struct api *api,
                           struct problem *problem);
void keypad_clear(struct keypad *keypad);

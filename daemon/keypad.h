/* The buttons on GPIO lines. api/press.h says what a press does. */
#pragma once

#include "api/api.h"

struct key;

struct keypad {
    struct key *keys;
    size_t count;
};

int keypad_init(struct keypad *keypad, sd_event *loop, struct api *api, struct problem *problem);
void keypad_clear(struct keypad *keypad);

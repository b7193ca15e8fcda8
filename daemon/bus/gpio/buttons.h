/* Push buttons on GPIO lines: edge events on the loop, debounced. */
#pragma once

#include <systemd/sd-event.h>

#include "base/clock.h"
#include "base/problem.h"

struct button_wiring {
    char *chip;
    int line;
    bool active_high; /* otherwise the button pulls the line to ground against a pull-up */
    usec_t debounce;
};

struct button;

/* Calls `on_press` once a press. A chip that goes away later is opened again when it returns. */
int button_open(struct button **button, sd_event *loop, const struct button_wiring *wiring,
                void (*on_press)(void *context), void *context, struct problem *problem);
void button_close(struct button *button);

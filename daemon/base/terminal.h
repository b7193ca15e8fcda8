/* A live picture of the panel at the foot of the terminal on standard output. Thread-safe. */
#pragma once

#include <stdbool.h>

struct terminal_panel {
    const char *const *lines; /* UTF-8, with no control characters */
    unsigned cols, rows;
    bool on, backlight;
};

/* Draws the panel over the one drawn before, unless this is a background job. */
void terminal_draw_panel(const struct terminal_panel *panel);

/* Call these two around other output, which then appears above the panel. */
void terminal_lift_panel(void);
void terminal_restore_panel(void);

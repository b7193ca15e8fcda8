/* One controller together with our shadow of it: drawing on it, and checking that the two still
 * agree. */
#pragma once

#include "panel/hd44780/controller.h"
#include "panel/hd44780/planner.h"

struct controller_state {
    struct controller controller;
    struct shadow shadow;
    bool answers;  /* it answered its last probe, so reading from it makes sense */
    bool scrolled; /* the shift has changed since the last draw that asked to go home */
};

struct controller_state controller_state_of(const struct panel_settings *settings, struct bus *bus,
                                            unsigned index);

void controller_state_clear_display(struct controller_state *state);

/* Returns whether anything had to be sent. */
bool controller_state_draw(struct controller_state *state, const struct image *image,
                           enum homing homing);

/* A slipped nibble, a loss of power and most stray instructions all show in the address. */
bool controller_state_check_address(struct controller_state *state);

/* After a draw: writes a few cells again, back to back, and tells whether all of them arrived. */
bool controller_state_check_speed(struct controller_state *state, const struct image *image);

/* Reads back the cells and slots that are on the glass, and marks those that differ as dirty. */
bool controller_state_check_ram(struct controller_state *state);

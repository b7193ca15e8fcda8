/* One controller and our shadow of it: drawing on it, and finding out whether they still agree. */
#pragma once

#include "panel/hd44780/controller.h"
#include "panel/hd44780/planner.h"

struct unit {
    struct controller controller;
    struct shadow shadow;
    bool answers;  /* at its last probe, so reading from it makes sense */
    bool scrolled; /* since the shift was last made sure of */
};

struct unit unit_of(const struct panel_settings *settings, struct bus *bus, unsigned index);

void unit_clear(struct unit *unit);

/* Returns whether anything had to be sent. */
bool unit_draw(struct unit *unit, const struct image *image, enum homing homing);

/* A slipped nibble, a loss of power and most stray instructions all show in the address. */
bool unit_address_is_right(struct unit *unit);

/* After a draw: writes a few cells again, back to back, and tells whether all of them arrived. */
bool unit_keeps_up(struct unit *unit, const struct image *image);

/* Reads back the cells and slots that are on the glass, and doubts just those that differ. */
bool unit_ram_is_right(struct unit *unit);

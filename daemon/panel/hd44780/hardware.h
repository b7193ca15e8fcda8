/* The bus and the controllers that a panel's settings describe. */
#pragma once

#include "panel/hd44780/controller.h"

/* The slowest figure of each kind among the HD44780 modules in panel/module.c. */
#define HD44780_SLOWEST_TIMING                                                                     \
    {                                                                                              \
        {1200, 450, 140, 195, 320}, 120, 4900                                                      \
    }

int hardware_open_bus(struct bus **bus, const struct panel_settings *settings,
                      struct timebase *time, struct problem *problem);

/* `index` is 1 for the lower half of a panel that has two controllers, and otherwise 0. */
struct controller hardware_controller(const struct panel_settings *settings, struct bus *bus,
                                      unsigned index);

#include "panel/hd44780/hardware.h"

#include "bus/open.h"
#include "panel/hd44780/variants.h"
#include "panel/hd44780/window.h"
#include "panel/type.h"

/* The simulated module is a plain HD44780, whatever the settings name. */
static struct module_timing timing_of(const struct panel_settings *settings)
{
    return settings->wiring.kind == BUS_SIM ? (struct module_timing)HD44780_SLOWEST_TIMING
                                            : settings->timing;
}

static const struct controller_ops *ops_of(const struct panel_settings *settings)
{
    return settings->wiring.kind == BUS_SIM ? &hd44780_ops : settings->type->driver_data;
}

int hardware_open_bus(struct bus **bus, const struct panel_settings *settings,
                      struct timebase *time, struct problem *problem)
{
    struct bus_module module = {
        .timing = timing_of(settings).pins,
        .cols = settings->size.cols,
        .rows = settings->size.rows,
        .split = size_is_split(settings->size, settings->split),
    };

    return bus_open(bus, &settings->wiring, &module, time, problem);
}

struct controller hardware_controller(const struct panel_settings *settings, struct bus *bus,
                                      unsigned index)
{
    struct window window = window_of(settings->size, settings->split, index);
    struct controller controller = {
        .ops = ops_of(settings),
        .settings = settings,
        .bus = bus,
        .index = index,
        .timing = timing_of(settings),
        .two_lines = window_has_two_lines(&window),
    };

    controller.timing.clear_us = MAX(controller.timing.clear_us, controller.ops->least_clear_us);
    return controller;
}

/* From a wiring to its bus. Only this file knows all of the back ends. */
#pragma once

#include "bus/bus.h"

/* Claims the chip or adapter. `wiring` and `time` must outlive the bus; the simulated bus turns
 * `time` into a model's. */
int bus_open(struct bus **bus, const struct wiring *wiring, const struct bus_module *module,
             struct timebase *time, struct problem *problem);

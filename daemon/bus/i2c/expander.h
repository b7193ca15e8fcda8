/* The HD44780's pin protocol through an I2C port expander, the "backpack". An update is queued up
 * and sent as one message. */
#pragma once

#include "bus/bus.h"
#include "bus/i2c/adapter.h"

/* Takes over `adapter`, also when it fails. `wiring` must outlive the bus. */
int expander_new(struct bus **bus, struct adapter *adapter, const struct i2c_wiring *wiring,
                 struct timebase *time, struct problem *problem);

/* A controller that speaks I2C itself. It is never read: a read can hang an AiP31068's bus. */
#pragma once

#include "bus/bus.h"
#include "bus/i2c/adapter.h"

/* Takes over `adapter`, also when it fails. `wiring` must outlive the bus. */
int native_new(struct bus **bus, struct adapter *adapter, const struct i2c_wiring *wiring,
               struct timebase *time, struct problem *problem);

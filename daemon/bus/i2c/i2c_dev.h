/* An I2C adapter through i2c-dev: plain messages where it has them, otherwise SMBus commands. */
#pragma once

#include "bus/i2c/adapter.h"
#include "bus/wiring.h"

/* `wiring` must outlive the adapter. Nothing is sent yet. */
int i2c_adapter_open(struct adapter **adapter, const struct i2c_wiring *wiring,
                     struct problem *problem);

/* Whether any device answers at `address`, on the adapter of `wiring`: to a read, or to an empty
 * write if the wiring is write-only. */
bool i2c_address_answers(const struct i2c_wiring *wiring, unsigned address);

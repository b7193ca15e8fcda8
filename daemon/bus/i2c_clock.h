/* How fast an I2C adapter runs, which no ioctl tells. */
#pragma once

#include "bus/wiring.h"

struct i2c_clock {
    unsigned hz; /* to time transfers by */
    enum { I2C_CLOCK_ASSUMED, I2C_CLOCK_FROM_SYSFS, I2C_CLOCK_FROM_SETTING } origin;
    unsigned declared_hz; /* what sysfs says, or 0 */
};

struct i2c_clock i2c_clock_of(const struct i2c_wiring *wiring);

/* How fast an I2C adapter runs, which no ioctl tells. */
#pragma once

#include "bus/timebase.h"
#include "bus/wiring.h"

enum { I2C_CLOCKS_PER_BYTE = 9 };

struct i2c_clock {
    unsigned hz; /* to time transfers by */
    enum { I2C_CLOCK_ASSUMED, I2C_CLOCK_FROM_SYSFS, I2C_CLOCK_FROM_SETTING } origin;
    unsigned declared_hz; /* what sysfs says, or 0 */
};

struct i2c_clock i2c_clock_of(const struct i2c_wiring *wiring);

static inline nsec_t i2c_byte_time(unsigned hz)
{
    return I2C_CLOCKS_PER_BYTE * NSEC_PER_SEC / hz;
}

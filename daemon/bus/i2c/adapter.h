/* An I2C adapter, set to the address of one device. Each call returns a negative errno when it
 * fails. */
#pragma once

#include <stdint.h>

#include "base/problem.h"
#include "bus/timebase.h"

enum { I2C_CLOCKS_PER_BYTE = 9 };

/* The adapter's bus speed. No ioctl reports it, so it comes from the settings or from sysfs. */
struct i2c_clock {
    unsigned hz; /* to time transfers by */
    enum { I2C_CLOCK_ASSUMED, I2C_CLOCK_FROM_SYSFS, I2C_CLOCK_FROM_SETTING } origin;
    unsigned declared_hz; /* what sysfs says, or 0 */
};

static inline nsec_t i2c_byte_time(unsigned hz)
{
    return I2C_CLOCKS_PER_BYTE * NSEC_PER_SEC / hz;
}

struct adapter;

struct adapter_ops {
    /* Opens the adapter again if a failure has lost it. */
    int (*reclaim)(struct adapter *adapter, struct problem *problem);
    /* One message. Two errors mean that max_write is now smaller: after -EMSGSIZE nothing was sent,
     * and after -E2BIG some part of it. */
    int (*write)(struct adapter *adapter, const uint8_t *bytes, size_t count,
                 struct problem *problem);
    int (*read_byte)(struct adapter *adapter, struct problem *problem);
    /* Writes a short message to another chip on the same module. A failure does not close the
     * adapter. */
    int (*write_to)(struct adapter *adapter, unsigned address, const uint8_t *bytes, size_t count);
    void (*free)(struct adapter *adapter);
};

struct adapter {
    const struct adapter_ops *ops;
    size_t max_write;
    struct i2c_clock clock;
};

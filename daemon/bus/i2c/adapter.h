/* One device on an I2C bus. Each call returns a negative errno when it fails. */
#pragma once

#include <stdint.h>

#include "base/problem.h"
#include "bus/i2c/i2c_clock.h"

struct adapter;

struct adapter_ops {
    /* Opens the adapter again if a failure has lost it. */
    int (*reclaim)(struct adapter *adapter, struct problem *problem);
    /* One message. Two errors mean that max_write is now smaller: after -EMSGSIZE nothing was sent,
     * and after -E2BIG some part of it. */
    int (*write)(struct adapter *adapter, const uint8_t *bytes, size_t count,
                 struct problem *problem);
    int (*read_byte)(struct adapter *adapter, struct problem *problem);
    /* A short message to another chip of the same module. Its failure loses nothing. */
    int (*write_to)(struct adapter *adapter, unsigned address, const uint8_t *bytes, size_t count);
    void (*free)(struct adapter *adapter);
};

struct adapter {
    const struct adapter_ops *ops;
    size_t max_write;
    struct i2c_clock clock;
};

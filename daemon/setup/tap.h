/* Listens in on an I2C adapter, to tell what really went over it. */
#pragma once

#include "bus/i2c/adapter.h"

struct tap {
    struct adapter_ops ops; /* first, since an adapter's `ops` leads back to its tap */
    const struct adapter_ops *tapped;
    size_t longest_sent, shortest_failed; /* 0 for none */
    unsigned fastest_hz;                  /* the clock is at least this */
    uint8_t bytes_read[8];                /* the first, since the owner last zeroed the count */
    unsigned read_count;
};

/* `tap` must outlive the adapter. */
void tap_attach(struct tap *tap, struct adapter *adapter);

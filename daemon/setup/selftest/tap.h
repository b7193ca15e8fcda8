/* Records the traffic on an I2C adapter, by wrapping its ops. */
#pragma once

#include "bus/i2c/adapter.h"

struct tap {
    struct adapter_ops ops; /* must be first: the tap is found from the adapter's `ops` pointer */
    const struct adapter_ops *tapped;
    size_t longest_sent, shortest_failed; /* 0 for none */
    unsigned fastest_hz;                  /* the clock is at least this */
    uint8_t bytes_read[8];                /* the first few since read_count was last zeroed */
    unsigned read_count;
};

/* `tap` must outlive the adapter. */
void tap_attach(struct tap *tap, struct adapter *adapter);

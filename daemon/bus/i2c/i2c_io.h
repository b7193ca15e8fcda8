/* Reads and writes on a bus's I2C adapter. They count the bytes, and record any failure in
 * bus->error. */
#pragma once

#include "bus/bus.h"
#include "bus/i2c/adapter.h"

enum { NO_PREFIX_BYTE = -1 };

/* Sends `count` bytes from buffer[1] on, in as few messages as the adapter allows, each behind
 * `prefix_byte`. The buffer is overwritten. */
void i2c_write_stream(struct bus *bus, int prefix_byte, uint8_t *buffer, size_t count);

void i2c_write_register(struct bus *bus, uint8_t number, uint8_t value);
uint8_t i2c_read(struct bus *bus);
uint8_t i2c_read_register(struct bus *bus, uint8_t number);

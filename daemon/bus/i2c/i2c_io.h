/* Messages to and from the device of a bus on I2C. They count its bytes and keep its failure. */
#pragma once

#include "bus/bus.h"
#include "bus/i2c/adapter.h"

enum { NO_LEAD_BYTE = -1 };

/* Sends `count` bytes from buffer[1] on, in as few messages as the adapter allows, each behind
 * `lead_byte`. The buffer is overwritten. */
void messages_stream(struct bus *bus, int lead_byte, uint8_t *buffer, size_t count);

void messages_set_register(struct bus *bus, uint8_t number, uint8_t value);
uint8_t messages_read(struct bus *bus);
uint8_t messages_read_register(struct bus *bus, uint8_t number);

/* The eight pins of an expander that a module hangs on. Each byte on the wire sets all of them, so
 * their states are queued, and the queue's length is what keeps time. */
#pragma once

#include "bus/i2c/i2c_io.h"

enum { PORT_QUEUE_SIZE = 4096, PORT_MOST_PADDING = 3 };

struct port {
    struct bus bus;
    const struct i2c_wiring *wiring;
    int lead_byte;  /* its register, in a chip that has registers */
    uint8_t levels; /* once the queue is sent */
    /* How long each controller will have been left alone when the queue has been sent. */
    nsec_t quiet[BUS_MAX_CONTROLLERS];
    nsec_t quiet_counted_at;
    size_t queued;
    uint8_t buffer[1 + PORT_QUEUE_SIZE]; /* the queue, after room for the lead byte */
};

void port_queue(struct port *port, uint8_t levels);
void port_queue_if_changed(struct port *port, uint8_t levels);
void port_send(struct port *port);

/* Says that E may just have fallen, so that each controller's next gap counts from here. */
void port_assume_pulse(struct port *port);

/* Sends the queue first. */
uint8_t port_read(struct port *port);

/* Goes to `levels`, and waits so that the gap of `transfer` is over `lead` bytes from then. */
void port_await(struct port *port, uint8_t levels, const struct transfer *transfer, unsigned lead);

static inline uint8_t bit_of(int pin)
{
    return pin == LINE_NONE ? 0 : 1 << pin;
}

static inline uint8_t with_bits(uint8_t levels, uint8_t mask, bool high)
{
    return high ? levels | mask : levels & ~mask;
}

static inline uint8_t with_backlight(const struct port *port, uint8_t levels)
{
    return with_bits(levels, bit_of(port->bus.pins.backlight), bus_backlight_level(&port->bus));
}

static inline uint8_t data_bits(const struct pins *pins, unsigned nibble)
{
    uint8_t bits = 0;

    for (unsigned i = 0; i < 4; i++)
        bits |= (nibble >> i & 1) << pins->data[i];
    return bits;
}

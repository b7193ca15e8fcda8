/* The eight expander pins that a module is wired to. Each byte on the I2C bus sets all of them, so
 * their states are queued. Delays are made by queuing more bytes, since each takes a known time. */
#pragma once

#include "bus/i2c/i2c_io.h"

enum { PORT_QUEUE_SIZE = 4096, PORT_MOST_PADDING = 3 };

struct port {
    struct bus bus;
    const struct i2c_wiring *wiring;
    int prefix_byte; /* its register, in a chip that has registers */
    uint8_t levels;  /* once the queue is sent */
    /* How long each controller will have been left alone when the queue has been sent. */
    nsec_t quiet[BUS_MAX_CONTROLLERS];
    nsec_t quiet_counted_at;
    size_t queued;
    uint8_t buffer[1 + PORT_QUEUE_SIZE]; /* the queue, after room for the prefix byte */
};

void port_queue(struct port *port, uint8_t levels);
void port_queue_if_changed(struct port *port, uint8_t levels);
void port_send(struct port *port);

/* Says that E may just have fallen, so that each controller's next gap counts from here. */
void port_assume_pulse(struct port *port);

/* Sends the queue first. */
uint8_t port_read(struct port *port);

/* Sets the pins to `levels`, and waits out the gap that `transfer` needs. The caller sends
 * `bytes_ahead` more bytes before E moves, and their time counts towards the gap. */
void port_await(struct port *port, uint8_t levels, const struct transfer *transfer,
                unsigned bytes_ahead);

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

/* What differs between port expanders. Each chip has a file of its own. */
struct expander_chip {
    int port_register; /* or NO_PREFIX_BYTE */
    bool can_read;
    /* Sets the chip up and brings the pins to rest, from whatever state they are in. */
    void (*rest)(struct port *port);

    /* The remaining members are optional. */
    void (*release)(struct port *port); /* for the next program; the pins stay as they are */
    void (*turn_data_pins)(struct port *port, bool inputs);
    void (*apply_colors)(struct port *port);
    unsigned (*read_keys)(struct port *port);
    const char *const *key_names;
};

extern const struct expander_chip pcf8574_chip, mcp23008_chip, plate_chip;

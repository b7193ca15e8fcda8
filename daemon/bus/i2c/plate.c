/* Adafruit's plate and its clones: an MCP23017 with the module and the blue LED on port B, and the
 * other two LEDs and five keys on port A. An LED is lit while its pin is low. */
#include "bus/i2c/port.h"

/* With BANK set in IOCON. SEQOP lets one message write a port many times. */
enum { IODIRA = 0x00, IPOLA = 0x01, GPPUA = 0x06, GPIOA = 0x09, OLATA = 0x0A };
enum { IODIRB = 0x10, IPOLB = 0x11, IOCON = 0x15, GPPUB = 0x16, GPIOB = 0x19 };
enum { IOCON_WITHOUT_BANK = 0x0A, IOCON_BANK = 0x80, IOCON_SEQOP = 0x20 };

/* The original leaves A5 open. On many clones it is the backlight. */
enum { A_KEYS = 0x1F, A_CLONE_LIGHT = 0x20, A_RED = 0x40, A_GREEN = 0x80, B_BLUE = 0x01 };

/* The board calls the first one Select. */
static const char *const key_names[] = {"Enter", "Right", "Down", "Up", "Left", NULL};

static uint8_t port_a_levels(const struct bus *bus)
{
    return (bus_is_lit(bus) ? 0 : A_CLONE_LIGHT) | (bus->light.red ? 0 : A_RED) |
           (bus->light.green ? 0 : A_GREEN);
}

static void apply_colors(struct port *port)
{
    port_queue_if_changed(port, with_bits(port->levels, B_BLUE, !port->bus.light.blue));
    port_send(port);
    i2c_write_register(&port->bus, OLATA, port_a_levels(&port->bus));
}

/* Whoever had the chip before may have left BANK either way. The first write clears it, or else
 * only lowers the pins of port B. */
static void rest(struct port *port)
{
    struct bus *bus = &port->bus;

    port->levels = bus->light.blue ? 0 : B_BLUE;
    i2c_write_register(bus, IOCON, 0);
    i2c_write_register(bus, IOCON_WITHOUT_BANK, IOCON_BANK | IOCON_SEQOP);
    i2c_write_register(bus, GPIOB, port->levels);
    i2c_write_register(bus, IODIRB, 0);
    port_assume_pulse(port);
    i2c_write_register(bus, IPOLB, 0);
    i2c_write_register(bus, GPPUB, data_bits(&bus->pins, 0x0F));
    i2c_write_register(bus, OLATA, port_a_levels(bus));
    i2c_write_register(bus, IODIRA, A_KEYS);
    i2c_write_register(bus, GPPUA, A_KEYS);
    /* Inverted, so that a key that is held reads as 1. */
    i2c_write_register(bus, IPOLA, A_KEYS);
}

/* LCDd and others count on the registers lying as they do after power-on. */
static void release(struct port *port)
{
    i2c_write_register(&port->bus, IPOLA, 0);
    i2c_write_register(&port->bus, IOCON, 0);
}

static void turn_data_pins(struct port *port, bool inputs)
{
    port_send(port);
    i2c_write_register(&port->bus, IODIRB, inputs ? data_bits(&port->bus.pins, 0x0F) : 0);
}

/* A chip that has lost its power takes text for settings, and may then read as anything. */
static bool is_set_up(struct bus *bus)
{
    return i2c_read_register(bus, IOCON) == (IOCON_BANK | IOCON_SEQOP) &&
           i2c_read_register(bus, IPOLA) == A_KEYS;
}

static unsigned read_keys(struct port *port)
{
    unsigned held = i2c_read_register(&port->bus, GPIOA) & A_KEYS;

    return held && is_set_up(&port->bus) ? held : 0;
}

const struct expander_chip plate_chip = {
    .port_register = GPIOB,
    .can_read = true,
    .rest = rest,
    .release = release,
    .turn_data_pins = turn_data_pins,
    .apply_colors = apply_colors,
    .read_keys = read_keys,
    .key_names = key_names,
};

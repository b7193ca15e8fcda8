/* The MCP23008, with all of its pins as outputs. */
#include "bus/i2c/port.h"

enum { IODIR = 0x00, IOCON = 0x05, OLAT = 0x0A, IOCON_SEQOP = 0x20 };

/* It forgets its registers with its power, and then takes text for settings, which may raise E.
 * SEQOP lets one message write the port many times. */
static void rest(struct port *port)
{
    port->levels = with_backlight(port, 0);
    i2c_write_register(&port->bus, IOCON, IOCON_SEQOP);
    i2c_write_register(&port->bus, OLAT, port->levels);
    i2c_write_register(&port->bus, IODIR, 0);
    port_assume_pulse(port);
}

const struct expander_chip mcp23008_chip = {.port_register = OLAT, .rest = rest};

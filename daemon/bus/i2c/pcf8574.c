/* The PCF8574 has no registers. A pin that is set high is only pulled up, so it can be read. */
#include "bus/i2c/port.h"

/* It wakes with all pins high, and a killed predecessor may have left E high. E must fall alone.
 * Then the pins that the map leaves out go low, since one of them may be RW. */
static void rest(struct port *port)
{
    const struct pins *pins = &port->bus.pins;
    uint8_t levels = port->wiring->write_only ? UINT8_MAX : port_read(port);
    uint8_t enables = bit_of(pins->e) | bit_of(pins->e2);
    uint8_t kept =
        bit_of(pins->rs) | bit_of(pins->rw) | bit_of(pins->backlight) | data_bits(pins, 0x0F);

    if (levels & bit_of(pins->rw))
        levels |= data_bits(pins, 0x0F);
    port_queue(port, with_backlight(port, levels & ~enables));
    if (levels & enables)
        port_assume_pulse(port);
    port_queue_if_changed(port, port->levels & kept);
}

const struct expander_chip pcf8574_chip = {
    .port_register = NO_PREFIX_BYTE, .can_read = true, .rest = rest};

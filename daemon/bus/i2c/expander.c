#include "bus/i2c/expander.h"

#include "bus/i2c/port.h"

static const struct expander_chip *const chips[] = {
    [EXPANDER_PCF8574] = &pcf8574_chip,
    [EXPANDER_MCP23008] = &mcp23008_chip,
    [EXPANDER_PLATE] = &plate_chip,
};

/* How many bytes into a transfer E first rises, and falls. */
enum { UNTIL_RISE = 1, UNTIL_FALL = 2 };

struct expander_bus {
    struct port port;
    const struct expander_chip *chip;
    bool listens; /* the data pins are inputs */
    bool was_connected;
};

static struct expander_bus *expander_of(struct bus *bus)
{
    return (struct expander_bus *)bus;
}

static struct port *port_of(struct bus *bus)
{
    return &expander_of(bus)->port;
}

static uint8_t enable_bit(const struct pins *pins, unsigned controller)
{
    return bit_of(controller == 0 ? pins->e : pins->e2);
}

static void set_listening(struct expander_bus *expander, bool listens)
{
    if (expander->listens != listens && expander->chip->turn_data_pins)
        expander->chip->turn_data_pins(&expander->port, listens);
    expander->listens = listens;
}

/* RS and RW get a byte of their own, since they must settle before E rises. */
static void begin(struct port *port, const struct transfer *transfer, uint8_t levels, unsigned lead)
{
    port_await(port, with_bits(levels, bit_of(port->bus.pins.rs), transfer->is_data), transfer,
               lead);
}

static void lower_enable(struct port *port, unsigned controller)
{
    port_queue(port, port->levels & ~enable_bit(&port->bus.pins, controller));
    port->quiet[controller] = 0;
}

/* Data is taken when E falls, so it may change in the byte that raises E. */
static void write_nibble(struct port *port, unsigned controller, unsigned nibble)
{
    const struct pins *pins = &port->bus.pins;
    uint8_t others = port->levels & ~data_bits(pins, 0x0F);

    port_queue(port, others | data_bits(pins, nibble) | enable_bit(pins, controller));
    lower_enable(port, controller);
}

static unsigned read_nibble(struct port *port, unsigned controller)
{
    const struct pins *pins = &port->bus.pins;
    unsigned nibble = 0;
    uint8_t levels;

    port_queue(port, port->levels | enable_bit(pins, controller));
    levels = port_read(port);
    lower_enable(port, controller);
    for (unsigned i = 0; i < 4; i++)
        nibble |= (levels >> pins->data[i] & 1) << i;
    return nibble;
}

/* Most controllers need to be ready only as E falls. The first step of padding serves those that
 * must be ready as it rises. */
static void expander_write(struct bus *bus, const struct transfer *transfer)
{
    struct port *port = port_of(bus);

    set_listening(expander_of(bus), false);
    begin(port, transfer, port->levels & ~bit_of(bus->pins.rw),
          bus->padding || port->wiring->ignores_early_rise ? UNTIL_RISE : UNTIL_FALL);
    write_nibble(port, transfer->controller, transfer->value >> 4);
    if (!transfer->high_only)
        write_nibble(port, transfer->controller, transfer->value & 0x0F);
}

static uint8_t expander_read(struct bus *bus, const struct transfer *transfer)
{
    struct port *port = port_of(bus);
    unsigned high;

    set_listening(expander_of(bus), true);
    begin(port, transfer, port->levels | bit_of(bus->pins.rw) | data_bits(&bus->pins, 0x0F),
          UNTIL_RISE);
    high = read_nibble(port, transfer->controller);
    return high << 4 | read_nibble(port, transfer->controller);
}

static void expander_apply_light(struct bus *bus)
{
    struct port *port = port_of(bus);

    port_queue_if_changed(port, with_backlight(port, port->levels));
    if (expander_of(bus)->chip->apply_colors)
        expander_of(bus)->chip->apply_colors(port);
}

static unsigned expander_read_keys(struct bus *bus)
{
    return expander_of(bus)->chip->read_keys(port_of(bus));
}

static void expander_flush(struct bus *bus)
{
    struct port *port = port_of(bus);

    port_queue_if_changed(port, port->levels & ~bit_of(bus->pins.rw));
    port_send(port);
}

static int expander_connect(struct bus *bus)
{
    struct expander_bus *expander = expander_of(bus);

    expander->port.queued = 0;
    expander->listens = false;
    expander->was_connected = true;
    bus->error = bus->adapter->ops->reclaim(bus->adapter, &bus->problem);
    expander->chip->rest(&expander->port);
    return bus->error;
}

static void expander_free(struct bus *bus)
{
    if (expander_of(bus)->chip->release && expander_of(bus)->was_connected)
        expander_of(bus)->chip->release(port_of(bus));
    bus->adapter->ops->free(bus->adapter);
    free(bus);
}

static const struct bus_ops expander_ops = {
    .connect = expander_connect,
    .write = expander_write,
    .read = expander_read,
    .apply_light = expander_apply_light,
    .read_keys = expander_read_keys,
    .flush = expander_flush,
    .free = expander_free,
};

int expander_new(struct bus **bus, struct adapter *adapter, const struct i2c_wiring *wiring,
                 struct timebase *time, struct problem *problem)
{
    const struct expander_chip *chip = chips[wiring->expander];
    struct expander_bus *expander = calloc(1, sizeof *expander);

    if (!expander) {
        adapter->ops->free(adapter);
        return problem_no_memory(problem);
    }
    expander->chip = chip;
    expander->port.wiring = wiring;
    expander->port.prefix_byte = chip->port_register;
    expander->port.bus = (struct bus){
        .ops = &expander_ops,
        .time = time,
        .adapter = adapter,
        .pins = wiring->pins,
        .can_read = chip->can_read && wiring->pins.rw != LINE_NONE && !wiring->write_only,
        .most_padding = PORT_MOST_PADDING,
        .light = COLOR_WHITE,
        .light_has_colors = chip->apply_colors && !wiring->one_color,
        .key_names = wiring->write_only ? NULL : chip->key_names,
    };
    *bus = &expander->port.bus;
    return 0;
}

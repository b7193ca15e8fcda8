#include "bus/expander.h"

#include <errno.h>

enum { QUEUE_SIZE = 4096, CLOCKS_PER_BYTE = 9 };

/* A longer wait is slept through, which leaves the bus to other devices. */
#define LONGEST_PADDING NSEC_PER_MSEC

/* The steps of bus.padding. A gap ends as E falls, two bytes into a write, or else as it rises. */
static const struct {
    unsigned lead;
    unsigned haste; /* how many times faster than it says the adapter may be */
} paddings[] = {{2, 1}, {1, 1}, {1, 4}, {1, 10}};

enum { MCP_IODIR = 0x00, MCP_IOCON = 0x05, MCP_OLAT = 0x0A, MCP_IOCON_SEQOP = 0x20 };

struct expander_bus {
    struct bus bus;
    bool has_registers; /* an MCP23008 */
    bool write_only;
    uint8_t port; /* once the queue is sent */
    /* How long each controller will have been left alone when the queue has been sent. */
    nsec_t quiet[BUS_MAX_CONTROLLERS];
    nsec_t quiet_counted_at;
    size_t queued;
    uint8_t message[1 + QUEUE_SIZE]; /* the queue, after room for a register's number */
};

static struct expander_bus *expander_of(struct bus *bus)
{
    return (struct expander_bus *)bus;
}

static nsec_t byte_time(const struct expander_bus *expander)
{
    const struct bus *bus = &expander->bus;

    return CLOCKS_PER_BYTE * NSEC_PER_SEC / bus->adapter->clock.hz / paddings[bus->padding].haste;
}

static uint8_t bit_of(int pin)
{
    return pin == LINE_NONE ? 0 : 1 << pin;
}

static uint8_t data_bits(const struct pins *pins, unsigned nibble)
{
    uint8_t bits = 0;

    for (unsigned i = 0; i < 4; i++)
        bits |= (nibble >> i & 1) << pins->data[i];
    return bits;
}

static uint8_t enable_bit(const struct pins *pins, unsigned controller)
{
    return bit_of(controller == 0 ? pins->e : pins->e2);
}

static uint8_t with_bits(uint8_t port, uint8_t mask, bool high)
{
    return high ? port | mask : port & ~mask;
}

static uint8_t with_backlight(const struct bus *bus, uint8_t port)
{
    return with_bits(port, bit_of(bus->pins.backlight), bus_backlight_level(bus));
}

static int send(struct expander_bus *expander, const uint8_t *bytes, size_t count)
{
    struct bus *bus = &expander->bus;
    int result;

    if (bus->error)
        return bus->error;
    result = expander->bus.adapter->ops->write(expander->bus.adapter, bytes, count, &bus->problem);
    if (result != -EMSGSIZE) {
        bus->bytes += 1 + count;
        bus->error = result;
    }
    return result;
}

static void send_queue(struct expander_bus *expander)
{
    size_t prefix = expander->has_registers;
    size_t sent = 0;

    if (expander->queued == 0)
        return;
    while (sent < expander->queued && !expander->bus.error) {
        size_t count = MIN(expander->queued - sent, expander->bus.adapter->max_write - prefix);

        expander->message[sent] = MCP_OLAT; /* over a byte that has gone already */
        if (send(expander, &expander->message[sent + 1 - prefix], prefix + count) == 0)
            sent += count;
    }
    expander->queued = 0;
    expander->quiet_counted_at = timebase_now(expander->bus.time);
}

static void add_quiet(struct expander_bus *expander, nsec_t duration)
{
    for (unsigned i = 0; i < BUS_MAX_CONTROLLERS; i++)
        expander->quiet[i] += duration;
}

/* Time that passes while bytes are queued comes before them on the wire, so it does not count. */
static void count_idle_time(struct expander_bus *expander)
{
    nsec_t now = timebase_now(expander->bus.time);

    if (expander->queued > 0)
        return;
    add_quiet(expander, now - expander->quiet_counted_at);
    expander->quiet_counted_at = now;
}

static void queue(struct expander_bus *expander, uint8_t port)
{
    if (expander->queued == QUEUE_SIZE)
        send_queue(expander);
    count_idle_time(expander);
    expander->message[++expander->queued] = port;
    expander->port = port;
    add_quiet(expander, byte_time(expander));
}

static void queue_if_changed(struct expander_bus *expander, uint8_t port)
{
    if (port != expander->port)
        queue(expander, port);
}

static uint8_t read_port(struct expander_bus *expander)
{
    struct bus *bus = &expander->bus;
    int result;

    send_queue(expander);
    if (bus->error)
        return 0;
    result = expander->bus.adapter->ops->read_byte(expander->bus.adapter, &bus->problem);
    bus->bytes += 2;
    bus->error = MIN(result, 0);
    return MAX(result, 0);
}

/* Sets RS and RW in a byte of their own, since they must settle before E rises, and then waits so
 * that the transfer's gap is over `lead` bytes from now. */
static void begin(struct expander_bus *expander, const struct transfer *transfer, uint8_t port,
                  unsigned lead)
{
    const nsec_t *quiet = &expander->quiet[transfer->controller];
    nsec_t needed = transfer->gap - MIN(transfer->gap, lead * byte_time(expander));

    count_idle_time(expander);
    if (needed > *quiet + LONGEST_PADDING) {
        send_queue(expander);
        timebase_pause(expander->bus.time, needed - *quiet);
        count_idle_time(expander);
    }
    queue_if_changed(expander, with_bits(port, bit_of(expander->bus.pins.rs), transfer->is_data));
    while (*quiet < needed)
        queue(expander, expander->port);
}

static void lower_enable(struct expander_bus *expander, unsigned controller)
{
    queue(expander, expander->port & ~enable_bit(&expander->bus.pins, controller));
    expander->quiet[controller] = 0;
}

/* Data is taken when E falls, so it may change in the byte that raises E. */
static void write_nibble(struct expander_bus *expander, unsigned controller, unsigned nibble)
{
    const struct pins *pins = &expander->bus.pins;
    uint8_t others = expander->port & ~data_bits(pins, 0x0F);

    queue(expander, others | data_bits(pins, nibble) | enable_bit(pins, controller));
    lower_enable(expander, controller);
}

static unsigned read_nibble(struct expander_bus *expander, unsigned controller)
{
    const struct pins *pins = &expander->bus.pins;
    unsigned nibble = 0;
    uint8_t port;

    queue(expander, expander->port | enable_bit(pins, controller));
    port = read_port(expander);
    lower_enable(expander, controller);
    for (unsigned i = 0; i < 4; i++)
        nibble |= (port >> pins->data[i] & 1) << i;
    return nibble;
}

static void expander_write(struct bus *bus, const struct transfer *transfer)
{
    struct expander_bus *expander = expander_of(bus);

    begin(expander, transfer, expander->port & ~bit_of(bus->pins.rw), paddings[bus->padding].lead);
    write_nibble(expander, transfer->controller, transfer->value >> 4);
    if (!transfer->high_only)
        write_nibble(expander, transfer->controller, transfer->value & 0x0F);
}

/* A PCF8574 pin that is set high is only pulled up, so the module can drive it. */
static uint8_t expander_read(struct bus *bus, const struct transfer *transfer)
{
    struct expander_bus *expander = expander_of(bus);
    uint8_t listening = expander->port | bit_of(bus->pins.rw) | data_bits(&bus->pins, 0x0F);
    unsigned high;

    begin(expander, transfer, listening, 1);
    high = read_nibble(expander, transfer->controller);
    return high << 4 | read_nibble(expander, transfer->controller);
}

static void expander_apply_backlight(struct bus *bus)
{
    struct expander_bus *expander = expander_of(bus);

    queue(expander, with_backlight(bus, expander->port));
}

static void expander_flush(struct bus *bus)
{
    struct expander_bus *expander = expander_of(bus);

    queue_if_changed(expander, expander->port & ~bit_of(bus->pins.rw));
    send_queue(expander);
}

/* It wakes with all pins high, and a killed predecessor may have left E high. E must fall alone.
 * Then the pins that the map leaves out go low, since one of them may be RW. */
static void rest_pcf8574(struct expander_bus *expander)
{
    const struct pins *pins = &expander->bus.pins;
    uint8_t port = expander->write_only ? UINT8_MAX : read_port(expander);
    uint8_t enables = bit_of(pins->e) | bit_of(pins->e2);
    uint8_t kept =
        bit_of(pins->rs) | bit_of(pins->rw) | bit_of(pins->backlight) | data_bits(pins, 0x0F);

    if (port & bit_of(pins->rw))
        port |= data_bits(pins, 0x0F);
    queue(expander, with_backlight(&expander->bus, port & ~enables));
    if (port & enables)
        memset(expander->quiet, 0, sizeof expander->quiet);
    queue_if_changed(expander, expander->port & kept);
}

/* It forgets its registers when it loses power. SEQOP lets one message write the port many times.
 */
static void rest_mcp23008(struct expander_bus *expander)
{
    expander->port = with_backlight(&expander->bus, 0);
    send(expander, (const uint8_t[]){MCP_IOCON, MCP_IOCON_SEQOP}, 2);
    send(expander, (const uint8_t[]){MCP_OLAT, expander->port}, 2);
    send(expander, (const uint8_t[]){MCP_IODIR, 0}, 2);
}

static int expander_connect(struct bus *bus)
{
    struct expander_bus *expander = expander_of(bus);

    expander->queued = 0;
    bus->error = expander->bus.adapter->ops->reclaim(expander->bus.adapter, &bus->problem);
    if (expander->has_registers)
        rest_mcp23008(expander);
    else
        rest_pcf8574(expander);
    return bus->error;
}

static void expander_free(struct bus *bus)
{
    struct expander_bus *expander = expander_of(bus);

    expander->bus.adapter->ops->free(expander->bus.adapter);
    free(expander);
}

static const struct bus_ops expander_ops = {
    .connect = expander_connect,
    .write = expander_write,
    .read = expander_read,
    .apply_backlight = expander_apply_backlight,
    .flush = expander_flush,
    .free = expander_free,
};

int expander_new(struct bus **bus, struct adapter *adapter, const struct i2c_wiring *wiring,
                 struct timebase *time, struct problem *problem)
{
    struct expander_bus *expander = calloc(1, sizeof *expander);

    if (!expander) {
        adapter->ops->free(adapter);
        return problem_no_memory(problem);
    }
    expander->has_registers = wiring->expander == EXPANDER_MCP23008;
    expander->write_only = wiring->write_only;
    expander->bus = (struct bus){
        .ops = &expander_ops,
        .time = time,
        .adapter = adapter,
        .pins = wiring->pins,
        .can_read = !expander->has_registers && wiring->pins.rw != LINE_NONE && !wiring->write_only,
        .padding = wiring->counts_to_rise,
        .most_padding = ARRAY_SIZE(paddings) - 1,
        .backlight = true,
    };
    *bus = &expander->bus;
    return 0;
}

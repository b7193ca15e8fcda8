#include "bus/i2c/port.h"

/* A longer wait is slept through, which leaves the bus to other devices. */
#define LONGEST_PADDING NSEC_PER_MSEC

static nsec_t byte_time(const struct bus *bus)
{
    /* For each step of padding, how many times faster than its declared clock the adapter may
     * run. */
    static const unsigned speed_factor[PORT_MOST_PADDING + 1] = {1, 1, 4, 10};

    return i2c_byte_time(bus->adapter->clock.hz) / speed_factor[bus->padding];
}

void port_send(struct port *port)
{
    if (port->queued == 0)
        return;
    i2c_write_stream(&port->bus, port->prefix_byte, port->buffer, TAKE(port->queued, 0));
    port->quiet_counted_at = timebase_now(port->bus.time);
}

static void add_quiet(struct port *port, nsec_t duration)
{
    for (unsigned i = 0; i < BUS_MAX_CONTROLLERS; i++)
        port->quiet[i] += duration;
}

/* Time that passes while bytes are queued comes before them on the wire, so it does not count. */
static void count_idle_time(struct port *port)
{
    nsec_t now = timebase_now(port->bus.time);

    if (port->queued > 0)
        return;
    add_quiet(port, now - port->quiet_counted_at);
    port->quiet_counted_at = now;
}

void port_queue(struct port *port, uint8_t levels)
{
    if (port->queued == PORT_QUEUE_SIZE)
        port_send(port);
    count_idle_time(port);
    port->buffer[++port->queued] = levels;
    port->levels = levels;
    add_quiet(port, byte_time(&port->bus));
}

void port_queue_if_changed(struct port *port, uint8_t levels)
{
    if (levels != port->levels)
        port_queue(port, levels);
}

void port_assume_pulse(struct port *port)
{
    memset(port->quiet, 0, sizeof port->quiet);
    port->quiet_counted_at = timebase_now(port->bus.time);
}

uint8_t port_read(struct port *port)
{
    port_send(port);
    return i2c_read(&port->bus);
}

void port_await(struct port *port, uint8_t levels, const struct transfer *transfer,
                unsigned bytes_ahead)
{
    const nsec_t *quiet = &port->quiet[transfer->controller];
    nsec_t needed = transfer->gap - MIN(transfer->gap, bytes_ahead * byte_time(&port->bus));

    count_idle_time(port);
    if (needed > *quiet + LONGEST_PADDING) {
        port_send(port);
        timebase_pause(port->bus.time, needed - *quiet);
        count_idle_time(port);
    }
    port_queue_if_changed(port, levels);
    while (*quiet < needed)
        port_queue(port, port->levels);
}

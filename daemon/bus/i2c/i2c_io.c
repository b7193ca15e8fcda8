#include "bus/i2c/i2c_io.h"

#include <errno.h>

static int send(struct bus *bus, const uint8_t *bytes, size_t count)
{
    int result;

    if (bus->error)
        return bus->error;
    result = bus->adapter->ops->write(bus->adapter, bytes, count, &bus->problem);
    if (result != -EMSGSIZE) {
        bus->bytes += 1 + count;
        bus->error = result;
    }
    return result;
}

void i2c_write_stream(struct bus *bus, int prefix_byte, uint8_t *buffer, size_t count)
{
    size_t lead = prefix_byte != NO_PREFIX_BYTE;

    for (size_t sent = 0; sent < count && !bus->error;) {
        size_t part = MIN(count - sent, bus->adapter->max_write - lead);

        buffer[sent] = prefix_byte; /* over a byte that has gone already */
        if (send(bus, &buffer[sent + 1 - lead], lead + part) == 0)
            sent += part;
    }
}

void i2c_write_register(struct bus *bus, uint8_t number, uint8_t value)
{
    send(bus, (const uint8_t[]){number, value}, 2);
}

uint8_t i2c_read(struct bus *bus)
{
    int result;

    if (bus->error)
        return 0;
    result = bus->adapter->ops->read_byte(bus->adapter, &bus->problem);
    bus->bytes += 2;
    bus->error = MIN(result, 0);
    return MAX(result, 0);
}

uint8_t i2c_read_register(struct bus *bus, uint8_t number)
{
    send(bus, &number, 1);
    return i2c_read(bus);
}

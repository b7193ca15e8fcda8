#include "bus/bus.h"

void bus_close(struct bus *bus)
{
    if (!bus)
        return;
    bus_flush(bus);
    bus->ops->free(bus);
}

int bus_connect(struct bus *bus)
{
    bus->error = 0;
    bus->error = bus->ops->connect(bus);
    return bus->error;
}

void bus_write(struct bus *bus, const struct transfer *transfer)
{
    if (!bus->error)
        bus->ops->write(bus, transfer);
}

uint8_t bus_read(struct bus *bus, const struct transfer *transfer)
{
    uint8_t value = bus->error ? 0 : bus->ops->read(bus, transfer);

    return bus->error ? 0 : value;
}

void bus_set_light(struct bus *bus, struct color levels)
{
    if (color_equal(bus->light, levels))
        return;
    bus->light = levels;
    if (!bus->error)
        bus->ops->apply_light(bus);
}

unsigned bus_read_keys(struct bus *bus)
{
    unsigned held = bus->error || !bus->key_names ? 0 : bus->ops->read_keys(bus);

    return bus->error ? 0 : held;
}

int bus_flush(struct bus *bus)
{
    if (!bus->error)
        bus->ops->flush(bus);
    return bus->error;
}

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

void bus_set_backlight(struct bus *bus, bool on)
{
    if (bus->backlight == on)
        return;
    bus->backlight = on;
    if (!bus->error && bus->pins.backlight != LINE_NONE)
        bus->ops->apply_backlight(bus);
}

int bus_flush(struct bus *bus)
{
    if (!bus->error)
        bus->ops->flush(bus);
    return bus->error;
}

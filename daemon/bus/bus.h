/* A bus moves bytes and nibbles to and from a controller, and does not know what they mean.
 *
 * A failure is sticky: what follows is dropped and reads give 0, until the next bus_connect().
 * So callers check only once, at bus_flush(). */
#pragma once

#include "base/color.h"
#include "base/problem.h"
#include "bus/timebase.h"
#include "bus/wiring.h"

enum { BUS_MAX_CONTROLLERS = 2 };

struct transfer {
    unsigned controller; /* which E line */
    bool is_data;        /* the level of RS */
    bool high_only;      /* on four wires: write only the high nibble, or ignore the low one read */
    uint8_t value;
    nsec_t gap; /* the least time since this controller's previous transfer */
    enum wait_policy wait_policy;
};

struct adapter;
struct bus;

struct bus_ops {
    int (*connect)(struct bus *bus);
    void (*write)(struct bus *bus, const struct transfer *transfer);
    uint8_t (*read)(struct bus *bus, const struct transfer *transfer);
    void (*apply_light)(struct bus *bus);
    unsigned (*read_keys)(struct bus *bus); /* only where there are key_names */
    void (*flush)(struct bus *bus);
    void (*free)(struct bus *bus);
};

struct bus {
    const struct bus_ops *ops;
    struct timebase *time;
    struct adapter *adapter; /* on I2C */
    struct pins pins;
    bool can_read;
    bool reads_are_cheap; /* one takes about as long as a write */
    /* Extra delay between transfers, as a level from 0 to most_padding. The driver raises it if
     * writes are lost. */
    unsigned padding, most_padding;
    struct color light; /* the level of each LED; a plain light is lit unless all are 0 */
    bool light_dims, light_has_colors;
    const char *const *key_names; /* ends with NULL; NULL where there are no keys */
    uint64_t bytes;               /* on I2C, address bytes included */
    int error;
    struct problem problem; /* what `error` means */
};

/* What bus_open() needs to know of the module. Only the simulated bus uses its size. */
struct bus_module {
    struct pin_timing timing;
    uint8_t cols, rows;
    bool split;
};

/* Parks the pins as bus_flush() does, and lets go of them. */
void bus_close(struct bus *bus);
DEFINE_CLEANUP(struct bus *, bus_close)

/* Forgets any failure, claims again what was lost, and brings the pins to rest from whatever
 * state they are in. Call it before the first transfer. */
int bus_connect(struct bus *bus);

/* May only queue the transfer. */
void bus_write(struct bus *bus, const struct transfer *transfer);
uint8_t bus_read(struct bus *bus, const struct transfer *transfer);
void bus_set_light(struct bus *bus, struct color levels);

/* A bit for each of key_names that is held down. */
unsigned bus_read_keys(struct bus *bus);

/* Sends what is queued and parks E and RW low. Returns the failure, if there has been one. After
 * -E2BIG the bus has learnt to send less at once, so another try is likely to do better. */
int bus_flush(struct bus *bus);

static inline bool bus_is_lit(const struct bus *bus)
{
    return bus->light.red || bus->light.green || bus->light.blue;
}

/* The level of the backlight's pin. */
static inline bool bus_backlight_level(const struct bus *bus)
{
    return bus_is_lit(bus) != bus->pins.backlight_active_low;
}

#include "bus/i2c/i2c_clock.h"

#include <endian.h>
#include <limits.h>
#include <stdio.h>

#include "base/file.h"
#include "base/macro.h"

enum { STANDARD_HZ = 100000, FAST_HZ = 400000, HIGHEST_HZ = 3400000, LONGEST_ATTRIBUTE = 4096 };

/* NULL if the adapter has no such file. */
static char *read_attribute(const char *adapter, const char *attribute, size_t *size)
{
    char path[PATH_MAX], *data = NULL;

    snprintf(path, sizeof path, "/sys/class/i2c-dev/%.200s/%s", adapter, attribute);
    return file_read(path, LONGEST_ATTRIBUTE, &data, size) < 0 ? NULL : data;
}

static unsigned device_tree_hz(const char *adapter, const char *attribute)
{
    size_t size = 0;
    AUTO_FREE char *data = read_attribute(adapter, attribute, &size);
    uint32_t cell;

    if (!data || size != sizeof cell)
        return 0;
    memcpy(&cell, data, sizeof cell);
    return be32toh(cell) <= HIGHEST_HZ ? be32toh(cell) : 0;
}

/* Linux's driver for this USB bridge sets the clock, and says so nowhere. */
static unsigned bridge_hz(const char *adapter)
{
    AUTO_FREE char *name = read_attribute(adapter, "name", NULL);

    return name && after_prefix(name, "MCP2221") ? FAST_HZ : 0;
}

static unsigned declared_hz(const char *device)
{
    char node[PATH_MAX];
    const char *adapter = realpath(device, node) ? after_prefix(node, "/dev/") : NULL;

    if (!adapter)
        return 0;
    /* A multiplexer's channel runs at the clock of the adapter above it. */
    return device_tree_hz(adapter, "device/of_node/clock-frequency")
               ?: device_tree_hz(adapter, "device/../of_node/clock-frequency")
                      ?: bridge_hz(adapter);
}

struct i2c_clock i2c_clock_of(const struct i2c_wiring *wiring)
{
    unsigned declared = declared_hz(wiring->device);

    if (wiring->speed_hz)
        return (struct i2c_clock){wiring->speed_hz, I2C_CLOCK_FROM_SETTING, declared};
    /* To count on a slow clock would save next to nothing, and some programs set it back. */
    return (struct i2c_clock){MAX(declared, STANDARD_HZ),
                              declared ? I2C_CLOCK_FROM_SYSFS : I2C_CLOCK_ASSUMED, declared};
}

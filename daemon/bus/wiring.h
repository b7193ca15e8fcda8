/* How a module is connected. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { LINE_NONE = -1 };

enum bus_kind { BUS_SIM, BUS_GPIO, BUS_I2C, BUS_LCDPROC /* LCDd has the wires */ };

/* Line offsets on one GPIO chip, or bits of an I2C expander. */
struct pins {
    int rs, e;
    int rw, e2, backlight; /* each may be LINE_NONE */
    int data[8];           /* D4-D7, or D0-D7 */
    unsigned data_count;   /* 4 or 8 */
    bool backlight_active_low;
};

struct gpio_wiring {
    char *chip; /* a label, a name or a path */
    struct pins pins;
};

enum expander { EXPANDER_PCF8574, EXPANDER_MCP23008 };

struct i2c_wiring {
    char *device;
    unsigned address;
    unsigned speed_hz;   /* the adapter's clock; 0 to go by sysfs */
    bool write_only;     /* nothing is ever read from this address */
    bool counts_to_rise; /* the module ignores an E that rises while it is busy */
    enum expander expander;
    struct pins pins;
};

struct wiring {
    enum bus_kind kind;
    struct gpio_wiring gpio;
    struct i2c_wiring i2c;
};

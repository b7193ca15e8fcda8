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

/* Minimum times at the module's pins. */
struct pin_timing {
    uint32_t cycle_ns, pulse_ns, address_setup_ns, data_setup_ns, read_delay_ns;
};

/* Adafruit's LCD plate: the module is on port B of the MCP23017, and the backlight has other
 * pins. */
#define PINS_OF_PLATE                                                                              \
    ((struct pins){.rs = 7,                                                                        \
                   .e = 5,                                                                         \
                   .rw = 6,                                                                        \
                   .e2 = LINE_NONE,                                                                \
                   .backlight = LINE_NONE,                                                         \
                   .data = {4, 3, 2, 1},                                                           \
                   .data_count = 4})

struct gpio_wiring {
    char *chip; /* a label, a name or a path */
    struct pins pins;
};

enum expander {
    EXPANDER_PCF8574,
    EXPANDER_MCP23008,
    EXPANDER_PLATE, /* Adafruit's, with an MCP23017 */
    EXPANDER_NONE,  /* the controller speaks I2C itself */
};

/* The backlight chips of modules with EXPANDER_NONE, in the order in which they are tried. */
enum light_chip_id {
    LIGHT_SGM31323,
    LIGHT_PCA9633_AT_62,
    LIGHT_PCA9633_AT_60,
    LIGHT_SN3193_10_MA,
    LIGHT_SN3193_42_MA,
    LIGHT_DFROBOT_2D,
    LIGHT_CHIP_COUNT,
};

struct i2c_wiring {
    char *device;
    unsigned address;
    unsigned speed_hz;       /* the adapter's clock; 0 to go by sysfs */
    bool write_only;         /* nothing is ever read from this address */
    bool ignores_early_rise; /* the module must be ready when E rises, not just when it falls */
    enum expander expander;
    struct pins pins;
    unsigned light_chips; /* a bit for each light_chip_id that may be fitted */
    bool one_color;       /* the light has just one LED, though its chip could drive three */
};

struct wiring {
    enum bus_kind kind;
    struct gpio_wiring gpio;
    struct i2c_wiring i2c;
};

/* The modules that have presets, and the times that their datasheets ask for. */
#pragma once

#include "bus/wiring.h"
#include "panel/image.h"

enum controller_kind {
    CONTROLLER_HD44780,
    CONTROLLER_AIP31068,
    CONTROLLER_ST7032,
    CONTROLLER_WS0010
};
extern const char *const controller_names[]; /* ends with NULL */

enum { NATIVE_ADDRESS = 0x3E };

/* Whether it has an I2C interface, at NATIVE_ADDRESS, in place of the HD44780's pins. */
static inline bool controller_is_native(enum controller_kind controller)
{
    return controller == CONTROLLER_AIP31068 || controller == CONTROLLER_ST7032;
}

struct module_timing {
    struct pin_timing pins;
    uint32_t instruction_us, clear_us;
};

/* A module that is sold with its I2C interface. */
struct product {
    const char *description;
    enum expander expander;
    unsigned address;
    unsigned light_chips; /* as in struct i2c_wiring: makers change the chip and keep the name */
};

struct module {
    const char *name;
    struct size size;
    bool ignores_early_rise; /* as in struct i2c_wiring */
    enum rom rom;
    struct module_timing timing;
    enum controller_kind controller;
    const struct product *product; /* NULL for a bare module */
};

extern const char *const module_names[]; /* ends with NULL */

/* The preset at that index of module_names. */
const struct module *module_preset(unsigned index);

/* The slowest figure of each kind, for an HD44780 module that is not named. */
struct module_timing module_slowest_timing(void);

/* What holds for a controller where no module is named. It has no size. */
struct module module_with_controller(enum controller_kind controller);

/* The modules that have presets, and the times that their datasheets ask for. */
#pragma once

#include "panel/image.h"

struct module_timing {
    uint32_t cycle_ns, pulse_ns, address_setup_ns, data_setup_ns, read_delay_ns;
    uint32_t instruction_us, clear_us;
};

struct module {
    const char *name;
    struct size size;
    enum rom rom;
    struct module_timing timing;
    bool counts_to_rise; /* it ignores an E that rises while it is busy */
};

extern const char *const module_names[]; /* ends with NULL */

/* The preset at that index of module_names. */
const struct module *module_preset(unsigned index);

/* The slowest figure of each kind, for a module that is not named. */
struct module_timing module_slowest_timing(void);

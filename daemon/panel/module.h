/* The presets that display.module can name: modules as they are sold. */
#pragma once

#include "panel/type.h"

struct module {
    const char *name;
    struct size size;
    bool ignores_early_rise; /* as in struct i2c_wiring */
    const struct panel_type *type;
    const struct product *product;      /* NULL for that of its type, if that has one */
    const struct module_timing *timing; /* from its datasheet; NULL for that of its type */
};

/* NULL past the last. */
const struct module *module_at(size_t index);

/* By its name in any letter case; NULL if there is none. */
const struct module *module_find(const char *name);

/* What display.module and display.controller say of the other settings. `group` is `display`. */
#pragma once

#include "config/settings.h"
#include "config/table.h"

enum { MODULE_NONE = -1 };

/* Fills an int with an address, or with a negative number for `false`. */
extern const struct key_type type_light_address;

/* Size, ROM, timing and controller; and the bus, where only one will do. */
int product_apply(struct settings *settings, json_t *group, struct problem *problem);

/* The product that `module` names, or what stands for one with a native controller. Or NULL. */
const struct product *product_of(const struct settings *settings);

/* The I2C wiring of that product. `i2c_group` may be NULL. */
int product_wire(struct settings *settings, json_t *i2c_group, struct problem *problem);

/* The settings that follow from display.module and display.controller. `group` is the `display`
 * group. */
#pragma once

#include "config/settings.h"
#include "config/table.h"

extern const struct setting_type type_module;     /* const struct module * */
extern const struct setting_type type_controller; /* const struct panel_type * */

/* Fills an int with an address, or with a negative number for `false`. */
extern const struct setting_type type_light_address;

/* Fills in the size, ROM, timing and type, and the bus where only one will do. */
int product_apply(struct settings *settings, json_t *group, struct problem *problem);

/* The I2C interface of the named module or controller; NULL if it has parallel pins. */
const struct product *product_of(const struct settings *settings);

/* Fills in the I2C wiring from that product. `i2c_group` may be NULL. */
int product_wire(struct settings *settings, json_t *i2c_group, struct problem *problem);

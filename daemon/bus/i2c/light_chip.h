/* The LED driver that lights a module whose controller speaks I2C. It has an address of its own,
 * and is never read. The text does not depend on it, so its failures are not the bus's. */
#pragma once

#include "bus/bus.h"

struct light_chip;

unsigned light_chip_address(enum light_chip_id id);

/* Sets up the first of the wiring's light chips that answers, and records its abilities in `bus`.
 * Returns NULL if none answers. */
const struct light_chip *light_chip_find(struct bus *bus, const struct i2c_wiring *wiring);

/* Both return whether the chip took it, and neither makes a steady light flicker. */
bool light_chip_set_up(const struct light_chip *chip, struct bus *bus);
bool light_chip_show(const struct light_chip *chip, struct bus *bus);

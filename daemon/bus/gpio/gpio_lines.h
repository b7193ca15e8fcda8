/* A module's lines on a GPIO chip. */
#pragma once

#include "bus/lines.h"
#include "bus/wiring.h"

/* `wiring` must outlive the lines. If the chip disappears later, it is looked for again by its
 * label. */
int gpio_lines_open(struct lines **lines, const struct gpio_wiring *wiring,
                    struct problem *problem);

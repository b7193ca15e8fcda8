/* Finding a GPIO chip and claiming its lines, with errors that say what to do. */
#pragma once

#include "bus/device.h"
#include "bus/gpio/line_request.h"

struct gpio_chip {
    char path[DEVICE_PATH_SIZE];
    struct chip_info info;
};

/* `wanted` is a label, a name such as gpiochip0, or a path. */
int gpio_chip_find(struct gpio_chip *chip, const char *wanted, struct problem *problem);

/* Looks for a chip that went away by its label, since its number may now belong to another. */
int gpio_chip_find_again(struct gpio_chip *chip, struct problem *problem);

int gpio_chip_claim(const struct gpio_chip *chip, const struct line_request_spec *spec,
                    struct line_request **request, struct problem *problem);

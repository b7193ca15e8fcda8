#include "bus/gpio/gpio_chip.h"

#include <errno.h>
#include <stdio.h>

#include "base/words.h"

static int read_chip(struct gpio_chip *chip, const char *path)
{
    snprintf(chip->path, sizeof chip->path, "%s", path);
    return chip_read_info(path, &chip->info);
}

/* A chip that cannot be opened does not end the search: a sandbox may allow only the right one. */
static int find_by_label(struct gpio_chip *chip, const char *label, struct problem *problem)
{
    struct device_list devices;
    char present[320] = "";
    int refusal = 0;

    device_list_read(&devices, "gpiochip");
    for (unsigned i = 0; i < devices.count; i++) {
        int result = read_chip(chip, devices.paths[i]);

        if (result == 0 && streq(chip->info.label, label))
            return 0;
        if (result == 0)
            list_append(present, sizeof present, "\"%s\" (%s)", chip->info.label, chip->info.name);
        else if (!refusal && (result == -EACCES || result == -EPERM))
            refusal = device_refuse(chip->path, -result, "gpio", problem);
    }
    if (refusal && !present[0])
        return refusal;
    if (!present[0])
        return problem_set(problem, ENODEV, NULL,
                           "there is no GPIO chip \"%s\", nor any other in /dev. Load the board's "
                           "GPIO driver, or set display.bus to \"i2c\" or \"sim\"",
                           label);
    return problem_set(problem, ENODEV, NULL,
                       "there is no GPIO chip \"%s\". Set chip to one that is present: %s%s%s",
                       label, present, refusal ? ". Also: " : "", refusal ? problem->detail : "");
}

int gpio_chip_find(struct gpio_chip *chip, const char *wanted, struct problem *problem)
{
    char path[DEVICE_PATH_SIZE];
    int result;

    if (wanted[0] != '/' && !after_prefix(wanted, "gpiochip"))
        return find_by_label(chip, wanted, problem);
    snprintf(path, sizeof path, "%s%s", wanted[0] == '/' ? "" : "/dev/", wanted);
    result = read_chip(chip, path);
    if (result == -EACCES || result == -EPERM)
        return device_refuse(path, -result, "gpio", problem);
    return result < 0 ? find_by_label(chip, wanted, problem) : 0;
}

int gpio_chip_find_again(struct gpio_chip *chip, struct problem *problem)
{
    struct gpio_chip found;
    int result = read_chip(&found, chip->path);

    /* The old path goes first, for where two chips share a label. */
    if (result < 0 || !streq(found.info.label, chip->info.label))
        result = find_by_label(&found, chip->info.label, problem);
    if (result == 0)
        *chip = found;
    if (result == -ENODEV)
        return problem_set(problem, ENODEV, NULL, "the GPIO chip \"%s\" is gone", chip->info.label);
    return result;
}

static int refuse_busy(const struct gpio_chip *chip, unsigned offset, const char *holder,
                       struct problem *problem)
{
    if (!holder[0])
        return problem_set(problem, EBUSY, NULL,
                           "line %u of %s is held by the kernel. Turn off the interface that uses "
                           "the pin (SPI, I2C, UART), or choose another line",
                           offset, chip->info.label);
    return problem_set(problem, EBUSY, NULL,
                       "line %u of %s is held by \"%s\". Stop that program or driver, or choose "
                       "another line",
                       offset, chip->info.label, holder);
}

int gpio_chip_claim(const struct gpio_chip *chip, const struct line_request_spec *spec,
                    struct line_request **request, struct problem *problem)
{
    int result = line_request_open(request, chip->path, spec);
    char holder[GPIO_NAME_SIZE];

    if (result == 0)
        return 0;
    for (unsigned i = 0; i < spec->count; i++) {
        unsigned offset = spec->offsets[i];

        if (offset >= chip->info.line_count)
            return problem_set(problem, EINVAL, NULL,
                               "%s has no line %u: its lines are 0 to %u. Use the chip's own "
                               "numbers, as gpioinfo lists them",
                               chip->info.label, offset, chip->info.line_count - 1);
        if (chip_line_holder(chip->path, offset, holder))
            return refuse_busy(chip, offset, holder, problem);
    }
    return problem_set(problem, -result, NULL, "cannot claim line %u of %s: %s", spec->offsets[0],
                       chip->info.label, strerror(-result));
}

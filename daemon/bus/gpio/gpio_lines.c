#include "bus/gpio/gpio_lines.h"

#include "bus/gpio/gpio_chip.h"

/* One request a group: only the data lines ever change direction, so no other line can glitch. */
struct gpio_lines {
    struct lines lines;
    const struct pins *pins;
    struct gpio_chip chip;
    struct line_request *requests[LINE_GROUP_COUNT];
    bool data_is_input;
};

static struct gpio_lines *gpio_of(struct lines *lines)
{
    return (struct gpio_lines *)lines;
}

static void add_line(struct line_request_spec *spec, int offset)
{
    if (offset != LINE_NONE)
        spec->offsets[spec->count++] = offset;
}

static void describe_groups(const struct pins *pins,
                            struct line_request_spec specs[LINE_GROUP_COUNT])
{
    add_line(&specs[LINES_E], pins->e);
    add_line(&specs[LINES_E2], pins->e2);
    add_line(&specs[LINES_CONTROL], pins->rs);
    add_line(&specs[LINES_CONTROL], pins->rw);
    for (unsigned i = 0; i < pins->data_count; i++)
        add_line(&specs[LINES_DATA], pins->data[i]);
    specs[LINES_DATA].kind = pins->rw == LINE_NONE ? LINE_OUTPUT : LINE_INPUT;
    add_line(&specs[LINES_BACKLIGHT], pins->backlight);
    specs[LINES_BACKLIGHT].levels = !pins->backlight_active_low;
}

static void release_all(struct gpio_lines *gpio)
{
    for (unsigned group = 0; group < LINE_GROUP_COUNT; group++)
        line_request_close(TAKE_PTR(gpio->requests[group]));
}

static int claim_all(struct gpio_lines *gpio, struct problem *problem)
{
    struct line_request_spec specs[LINE_GROUP_COUNT] = {0};
    int result = 0;

    describe_groups(gpio->pins, specs);
    /* Up to the Pi 4, the GPIO registers are on the processor's own bus. */
    gpio->lines.sets_at_once = after_prefix(gpio->chip.info.label, "pinctrl-bcm2");
    gpio->data_is_input = specs[LINES_DATA].kind == LINE_INPUT;
    for (unsigned group = 0; group < LINE_GROUP_COUNT && result == 0; group++) {
        if (specs[group].count > 0)
            result = gpio_chip_claim(&gpio->chip, &specs[group], &gpio->requests[group], problem);
    }
    if (result < 0)
        release_all(gpio);
    return result;
}

static int checked(struct gpio_lines *gpio, int result, struct problem *problem)
{
    if (result >= 0)
        return result;
    release_all(gpio);
    return problem_set(problem, -result, NULL, "the GPIO chip \"%s\" has failed: %s",
                       gpio->chip.info.label, strerror(-result));
}

static int gpio_reclaim(struct lines *lines, struct problem *problem)
{
    struct gpio_lines *gpio = gpio_of(lines);
    int result;

    if (gpio->requests[LINES_E])
        return 0;
    result = gpio_chip_find_again(&gpio->chip, problem);
    return result < 0 ? result : claim_all(gpio, problem);
}

static int gpio_set(struct lines *lines, enum line_group group, unsigned levels,
                    struct problem *problem)
{
    struct gpio_lines *gpio = gpio_of(lines);

    if (group != LINES_DATA || !gpio->data_is_input)
        return checked(gpio, line_request_set(gpio->requests[group], levels), problem);
    gpio->data_is_input = false;
    return checked(gpio, line_request_turn_to_output(gpio->requests[group], levels), problem);
}

static int gpio_get(struct lines *lines, enum line_group group, struct problem *problem)
{
    struct gpio_lines *gpio = gpio_of(lines);

    return checked(gpio, line_request_get(gpio->requests[group]), problem);
}

static int gpio_release_data(struct lines *lines, struct problem *problem)
{
    struct gpio_lines *gpio = gpio_of(lines);

    gpio->data_is_input = true;
    return checked(gpio, line_request_turn_to_input(gpio->requests[LINES_DATA]), problem);
}

static void gpio_free(struct lines *lines)
{
    release_all(gpio_of(lines));
    free(lines);
}

static const struct lines_ops gpio_ops = {
    .reclaim = gpio_reclaim,
    .set = gpio_set,
    .get = gpio_get,
    .release_data = gpio_release_data,
    .free = gpio_free,
};

int gpio_lines_open(struct lines **lines, const struct gpio_wiring *wiring, struct problem *problem)
{
    AUTO_FREE struct gpio_lines *gpio = calloc(1, sizeof *gpio);
    int result;

    if (!gpio)
        return problem_no_memory(problem);
    gpio->lines.ops = &gpio_ops;
    gpio->pins = &wiring->pins;
    result = gpio_chip_find(&gpio->chip, wiring->chip, problem);
    if (result == 0)
        result = claim_all(gpio, problem);
    if (result == 0)
        *lines = &TAKE_PTR(gpio)->lines;
    return result;
}

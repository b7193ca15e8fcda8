/* The GPIO character device's ioctls. Those of the first ABI are put in terms of the second. */
#include <errno.h>
#include <stdio.h>

#include "base/macro.h"
#include "lines.h"
#include "system_calls.h"

static const char *const chip_labels[CHIPS] = {"pinctrl-bcm2711", "decoy"};

static const struct {
    uint32_t request, info;
    uint64_t second_abi;
} flag_names[] = {
    {0, GPIOLINE_FLAG_KERNEL, GPIO_V2_LINE_FLAG_USED},
    {GPIOHANDLE_REQUEST_INPUT, 0, GPIO_V2_LINE_FLAG_INPUT},
    {GPIOHANDLE_REQUEST_OUTPUT, GPIOLINE_FLAG_IS_OUT, GPIO_V2_LINE_FLAG_OUTPUT},
    {GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOLINE_FLAG_ACTIVE_LOW, GPIO_V2_LINE_FLAG_ACTIVE_LOW},
    {GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIOLINE_FLAG_BIAS_PULL_UP, GPIO_V2_LINE_FLAG_BIAS_PULL_UP},
    {GPIOHANDLE_REQUEST_BIAS_PULL_DOWN, GPIOLINE_FLAG_BIAS_PULL_DOWN,
     GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN},
    {GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIOLINE_FLAG_BIAS_DISABLE, GPIO_V2_LINE_FLAG_BIAS_DISABLED},
};

static uint64_t pack_values(const uint8_t *values, unsigned count)
{
    uint64_t bits = 0;

    for (unsigned i = 0; i < MIN(count, GPIOHANDLES_MAX); i++)
        bits |= (uint64_t)(values[i] != 0) << i;
    return bits;
}

static struct gpio_v2_line_config config_from_v1(uint32_t flags, uint64_t values)
{
    struct gpio_v2_line_config config = {
        .num_attrs = 1,
        .attrs = {{{.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = values}, UINT64_MAX}},
    };

    for (size_t i = 0; i < ARRAY_SIZE(flag_names); i++)
        if (flags & flag_names[i].request)
            config.flags |= flag_names[i].second_abi;
    return config;
}

static int describe_chip(const struct handle *chip, const struct world *world,
                         struct gpiochip_info *info)
{
    *info = (struct gpiochip_info){.lines = CHIP_LINES};
    snprintf(info->name, sizeof info->name, "gpiochip%d", world->devices[chip->device].number);
    snprintf(info->label, sizeof info->label, "%s", chip_labels[chip->device]);
    return 0;
}

static int describe_line_v1(const struct handle *chip, const struct world *world,
                            struct gpioline_info *info)
{
    struct gpio_v2_line_info described = {.offset = info->line_offset};
    int result = lines_describe(chip, world, &described);

    info->flags = 0;
    for (size_t i = 0; i < ARRAY_SIZE(flag_names); i++)
        if (described.flags & flag_names[i].second_abi)
            info->flags |= flag_names[i].info;
    memcpy(info->name, described.name, sizeof info->name);
    memcpy(info->consumer, described.consumer, sizeof info->consumer);
    return result;
}

static int request_into(int *fd, const struct handle *chip, struct world *world,
                        const struct line_request *request)
{
    int result = lines_request(chip, world, request);

    if (result < 0)
        return result;
    *fd = result;
    return 0;
}

static int request_v1(const struct handle *chip, struct world *world,
                      struct gpiohandle_request *asked)
{
    struct line_request request = {
        asked->lines, asked->lineoffsets, asked->consumer_label, true,
        config_from_v1(asked->flags, pack_values(asked->default_values, asked->lines))};

    return request_into(&asked->fd, chip, world, &request);
}

static int request_events_v1(const struct handle *chip, struct world *world,
                             struct gpioevent_request *asked)
{
    struct line_request request = {
        1, &asked->lineoffset, asked->consumer_label, true,
        config_from_v1(asked->handleflags | GPIOHANDLE_REQUEST_INPUT, 0)};

    if (asked->eventflags & GPIOEVENT_REQUEST_RISING_EDGE)
        request.config.flags |= GPIO_V2_LINE_FLAG_EDGE_RISING;
    if (asked->eventflags & GPIOEVENT_REQUEST_FALLING_EDGE)
        request.config.flags |= GPIO_V2_LINE_FLAG_EDGE_FALLING;
    return request_into(&asked->fd, chip, world, &request);
}

static int request_v2(const struct handle *chip, struct world *world,
                      struct gpio_v2_line_request *asked)
{
    struct line_request request = {asked->num_lines, asked->offsets, asked->consumer, false,
                                   asked->config};

    return request_into(&asked->fd, chip, world, &request);
}

static int chip_ioctl(const struct handle *chip, struct world *world, unsigned long request,
                      void *argument)
{
    switch (request) {
    case GPIO_GET_CHIPINFO_IOCTL:
        return describe_chip(chip, world, argument);
    case GPIO_GET_LINEINFO_IOCTL:
        return describe_line_v1(chip, world, argument);
    case GPIO_GET_LINEHANDLE_IOCTL:
        return request_v1(chip, world, argument);
    case GPIO_GET_LINEEVENT_IOCTL:
        return request_events_v1(chip, world, argument);
    case GPIO_V2_GET_LINEINFO_IOCTL:
        return lines_describe(chip, world, argument);
    case GPIO_V2_GET_LINE_IOCTL:
        return request_v2(chip, world, argument);
    default:
        return -EINVAL;
    }
}

static int get_v1(const struct handle *lines, struct world *world, struct gpiohandle_data *data)
{
    uint64_t bits = lines_get(lines, world, UINT64_MAX);

    for (unsigned i = 0; i < GPIOHANDLES_MAX; i++)
        data->values[i] = bits >> i & 1;
    return 0;
}

static int set_v1(const struct handle *lines, struct world *world,
                  const struct gpiohandle_data *data)
{
    struct gpio_v2_line_values values = {pack_values(data->values, lines->count), UINT64_MAX};

    return lines_set(lines, world, values);
}

static int configure_v1(const struct handle *lines, struct world *world,
                        const struct gpiohandle_config *asked)
{
    struct gpio_v2_line_config config =
        config_from_v1(asked->flags, pack_values(asked->default_values, lines->count));

    return lines_configure(lines, world, &config);
}

static int get_v2(const struct handle *lines, struct world *world,
                  struct gpio_v2_line_values *values)
{
    values->bits = lines_get(lines, world, values->mask);
    return values->mask ? 0 : -EINVAL;
}

static int request_ioctl(const struct handle *lines, struct world *world, unsigned long request,
                         void *argument)
{
    switch (request) {
    case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
        return get_v1(lines, world, argument);
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        return set_v1(lines, world, argument);
    case GPIOHANDLE_SET_CONFIG_IOCTL:
        return configure_v1(lines, world, argument);
    case GPIO_V2_LINE_GET_VALUES_IOCTL:
        return get_v2(lines, world, argument);
    case GPIO_V2_LINE_SET_VALUES_IOCTL:
        return lines_set(lines, world, *(struct gpio_v2_line_values *)argument);
    case GPIO_V2_LINE_SET_CONFIG_IOCTL:
        return lines_configure(lines, world, argument);
    default:
        return -EINVAL;
    }
}

int gpio_ioctl(struct handle *handle, unsigned long request, void *argument)
{
    struct world *world = board_begin(handle->board);
    uint64_t done_ns = world->now_ns + handle->board->setup.ioctl_ns;
    int result;

    world->ioctls++;
    if (handle_is_stale(handle, world))
        result = -ENODEV;
    else if (handle->kind == HANDLE_CHIP)
        result = chip_ioctl(handle, world, request, argument);
    else
        result = request_ioctl(handle, world, request, argument);
    board_commit(handle->board);
    while (handle->board->setup.ioctl_ns > 0 && clock_now_ns() < done_ns)
        continue;
    return result;
}

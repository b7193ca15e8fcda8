#include "bus/gpio/line_request.h"

#include <errno.h>
#include <gpiod.h>
#include <stdio.h>

#include "base/macro.h"

DEFINE_CLEANUP(struct gpiod_chip *, gpiod_chip_close)
DEFINE_CLEANUP(struct line_request *, line_request_close)

/* Always the whole bulk: 1.6 writes the wrong pin when given one line of a bulk request. */
struct line_request {
    struct gpiod_chip *chip; /* closing it releases the lines */
    struct gpiod_line_bulk bulk;
};

struct line_values {
    int of[LINE_REQUEST_MAX_LINES];
};

static struct line_values values_from(unsigned levels)
{
    struct line_values values;

    for (unsigned i = 0; i < LINE_REQUEST_MAX_LINES; i++)
        values.of[i] = levels >> i & 1;
    return values;
}

int chip_read_info(const char *path, struct chip_info *info)
{
    CLEANUP(gpiod_chip_closep) struct gpiod_chip *chip = gpiod_chip_open(path);

    if (!chip)
        return -errno;
    snprintf(info->name, sizeof info->name, "%s", gpiod_chip_name(chip));
    snprintf(info->label, sizeof info->label, "%s", gpiod_chip_label(chip));
    info->line_count = gpiod_chip_num_lines(chip);
    return 0;
}

bool chip_line_holder(const char *path, unsigned offset, char holder[GPIO_NAME_SIZE])
{
    CLEANUP(gpiod_chip_closep) struct gpiod_chip *chip = gpiod_chip_open(path);
    struct gpiod_line *line = chip ? gpiod_chip_get_line(chip, offset) : NULL;

    if (!line || !gpiod_line_is_used(line))
        return false;
    snprintf(holder, GPIO_NAME_SIZE, "%s", gpiod_line_consumer(line) ?: "");
    return true;
}

int line_request_open(struct line_request **request, const char *path,
                      const struct line_request_spec *spec)
{
    static const struct gpiod_line_request_config configs[] = {
        [LINE_OUTPUT] = {GPIO_CONSUMER, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT, 0},
        [LINE_INPUT] = {GPIO_CONSUMER, GPIOD_LINE_REQUEST_DIRECTION_INPUT,
                        GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN},
        [LINE_EDGES_PULLED_UP] = {GPIO_CONSUMER, GPIOD_LINE_REQUEST_EVENT_BOTH_EDGES,
                                  GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP},
        [LINE_EDGES_PULLED_DOWN] = {GPIO_CONSUMER, GPIOD_LINE_REQUEST_EVENT_BOTH_EDGES,
                                    GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN},
    };
    CLEANUP(line_request_closep) struct line_request *fresh = calloc(1, sizeof *fresh);
    struct line_values values = values_from(spec->levels);

    if (!fresh)
        return -ENOMEM;
    fresh->chip = gpiod_chip_open(path);
    if (!fresh->chip ||
        gpiod_chip_get_lines(fresh->chip, (unsigned *)spec->offsets, spec->count, &fresh->bulk) ||
        gpiod_line_request_bulk(&fresh->bulk, &configs[spec->kind], values.of))
        return -errno;
    *request = TAKE_PTR(fresh);
    return 0;
}

void line_request_close(struct line_request *request)
{
    if (request && request->chip)
        gpiod_chip_close(request->chip);
    free(request);
}

int line_request_set(struct line_request *request, unsigned levels)
{
    struct line_values values = values_from(levels);

    return or_errno(gpiod_line_set_value_bulk(&request->bulk, values.of));
}

int line_request_get(struct line_request *request)
{
    struct line_values values;
    int levels = 0;

    if (gpiod_line_get_value_bulk(&request->bulk, values.of) < 0)
        return -errno;
    for (unsigned i = 0; i < request->bulk.num_lines; i++)
        levels |= values.of[i] << i;
    return levels;
}

int line_request_turn_to_input(struct line_request *request)
{
    return or_errno(
        gpiod_line_set_config_bulk(&request->bulk, GPIOD_LINE_REQUEST_DIRECTION_INPUT, 0, NULL));
}

int line_request_turn_to_output(struct line_request *request, unsigned levels)
{
    struct line_values values = values_from(levels);

    return or_errno(gpiod_line_set_config_bulk(&request->bulk, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT,
                                               0, values.of));
}

int line_request_fd(struct line_request *request)
{
    return or_errno(gpiod_line_event_get_fd(request->bulk.lines[0]));
}

int line_request_read_edge(struct line_request *request, struct edge *edge)
{
    struct gpiod_line_event event;

    if (gpiod_line_event_read(request->bulk.lines[0], &event) < 0)
        return -errno;
    edge->rising = event.event_type == GPIOD_LINE_EVENT_RISING_EDGE;
    edge->at = (usec_t)event.ts.tv_sec * USEC_PER_SEC + (usec_t)event.ts.tv_nsec / 1000;
    return 0;
}

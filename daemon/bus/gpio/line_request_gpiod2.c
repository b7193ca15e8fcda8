#include "bus/gpio/line_request.h"

#include <errno.h>
#include <gpiod.h>
#include <stdio.h>

#include "base/macro.h"

DEFINE_CLEANUP(struct gpiod_chip *, gpiod_chip_close)
DEFINE_CLEANUP(struct gpiod_chip_info *, gpiod_chip_info_free)
DEFINE_CLEANUP(struct gpiod_line_info *, gpiod_line_info_free)
DEFINE_CLEANUP(struct gpiod_line_config *, gpiod_line_config_free)
DEFINE_CLEANUP(struct gpiod_line_settings *, gpiod_line_settings_free)
DEFINE_CLEANUP(struct gpiod_request_config *, gpiod_request_config_free)
DEFINE_CLEANUP(struct line_request *, line_request_close)

struct line_request {
    struct gpiod_line_request *lines;
    unsigned count;
    /* Built once: up to 2.2.1, adding settings to a config that is reused leaks. */
    struct gpiod_line_config *as_input, *as_output;
    struct gpiod_edge_event_buffer *edges;
};

struct line_values {
    enum gpiod_line_value of[LINE_REQUEST_MAX_LINES];
};

static struct line_values values_from(unsigned levels)
{
    struct line_values values;

    for (unsigned i = 0; i < LINE_REQUEST_MAX_LINES; i++)
        values.of[i] = levels >> i & 1 ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
    return values;
}

int chip_read_info(const char *path, struct chip_info *info)
{
    CLEANUP(gpiod_chip_closep) struct gpiod_chip *chip = gpiod_chip_open(path);
    CLEANUP(gpiod_chip_info_freep)
    struct gpiod_chip_info *found = chip ? gpiod_chip_get_info(chip) : NULL;

    if (!found)
        return -errno;
    snprintf(info->name, sizeof info->name, "%s", gpiod_chip_info_get_name(found));
    snprintf(info->label, sizeof info->label, "%s", gpiod_chip_info_get_label(found));
    info->line_count = gpiod_chip_info_get_num_lines(found);
    return 0;
}

bool chip_line_holder(const char *path, unsigned offset, char holder[GPIO_NAME_SIZE])
{
    CLEANUP(gpiod_chip_closep) struct gpiod_chip *chip = gpiod_chip_open(path);
    CLEANUP(gpiod_line_info_freep)
    struct gpiod_line_info *line = chip ? gpiod_chip_get_line_info(chip, offset) : NULL;

    if (!line || !gpiod_line_info_is_used(line))
        return false;
    snprintf(holder, GPIO_NAME_SIZE, "%s", gpiod_line_info_get_consumer(line) ?: "");
    return true;
}

/* Returns NULL when memory runs out. */
static struct gpiod_line_config *config_new(const struct line_request_spec *spec,
                                            enum line_request_kind kind, enum gpiod_line_bias bias)
{
    CLEANUP(gpiod_line_settings_freep)
    struct gpiod_line_settings *settings = gpiod_line_settings_new();
    CLEANUP(gpiod_line_config_freep) struct gpiod_line_config *config = gpiod_line_config_new();
    struct line_values values = values_from(spec->levels);
    bool output = kind == LINE_OUTPUT;

    if (!settings || !config)
        return NULL;
    gpiod_line_settings_set_direction(settings, output ? GPIOD_LINE_DIRECTION_OUTPUT
                                                       : GPIOD_LINE_DIRECTION_INPUT);
    gpiod_line_settings_set_bias(settings, bias);
    if (!output && kind != LINE_INPUT)
        gpiod_line_settings_set_edge_detection(settings, GPIOD_LINE_EDGE_BOTH);
    if (gpiod_line_config_add_line_settings(config, spec->offsets, spec->count, settings) < 0)
        return NULL;
    if (output)
        gpiod_line_config_set_output_values(config, values.of, spec->count);
    return TAKE_PTR(config);
}

static int claim(struct line_request *request, const char *path,
                 const struct line_request_spec *spec)
{
    static const enum gpiod_line_bias biases[] = {
        [LINE_OUTPUT] = GPIOD_LINE_BIAS_AS_IS,
        [LINE_INPUT] = GPIOD_LINE_BIAS_PULL_DOWN,
        [LINE_EDGES_PULLED_UP] = GPIOD_LINE_BIAS_PULL_UP,
        [LINE_EDGES_PULLED_DOWN] = GPIOD_LINE_BIAS_PULL_DOWN,
    };
    CLEANUP(gpiod_line_config_freep)
    struct gpiod_line_config *config = config_new(spec, spec->kind, biases[spec->kind]);
    CLEANUP(gpiod_request_config_freep)
    struct gpiod_request_config *owner = gpiod_request_config_new();
    CLEANUP(gpiod_chip_closep) struct gpiod_chip *chip = gpiod_chip_open(path);

    if (!chip)
        return -errno;
    if (!config || !owner)
        return -ENOMEM;
    gpiod_request_config_set_consumer(owner, GPIO_CONSUMER);
    request->lines = gpiod_chip_request_lines(chip, owner, config);
    return request->lines ? 0 : -errno;
}

int line_request_open(struct line_request **request, const char *path,
                      const struct line_request_spec *spec)
{
    CLEANUP(line_request_closep) struct line_request *fresh = calloc(1, sizeof *fresh);
    int result;

    if (!fresh)
        return -ENOMEM;
    fresh->count = spec->count;
    fresh->as_input = config_new(spec, LINE_INPUT, GPIOD_LINE_BIAS_AS_IS);
    fresh->as_output = config_new(spec, LINE_OUTPUT, GPIOD_LINE_BIAS_AS_IS);
    fresh->edges = gpiod_edge_event_buffer_new(1);
    if (!fresh->as_input || !fresh->as_output || !fresh->edges)
        return -ENOMEM;
    result = claim(fresh, path, spec);
    if (result < 0)
        return result;
    *request = TAKE_PTR(fresh);
    return 0;
}

void line_request_close(struct line_request *request)
{
    if (!request)
        return;
    gpiod_line_request_release(request->lines);
    gpiod_line_config_free(request->as_input);
    gpiod_line_config_free(request->as_output);
    gpiod_edge_event_buffer_free(request->edges);
    free(request);
}

int line_request_set(struct line_request *request, unsigned levels)
{
    struct line_values values = values_from(levels);

    return or_errno(gpiod_line_request_set_values(request->lines, values.of));
}

int line_request_get(struct line_request *request)
{
    struct line_values values;
    int levels = 0;

    if (gpiod_line_request_get_values(request->lines, values.of) < 0)
        return -errno;
    for (unsigned i = 0; i < request->count; i++)
        levels |= (values.of[i] == GPIOD_LINE_VALUE_ACTIVE) << i;
    return levels;
}

int line_request_turn_to_input(struct line_request *request)
{
    return or_errno(gpiod_line_request_reconfigure_lines(request->lines, request->as_input));
}

int line_request_turn_to_output(struct line_request *request, unsigned levels)
{
    struct line_values values = values_from(levels);

    gpiod_line_config_set_output_values(request->as_output, values.of, request->count);
    return or_errno(gpiod_line_request_reconfigure_lines(request->lines, request->as_output));
}

int line_request_fd(struct line_request *request)
{
    return gpiod_line_request_get_fd(request->lines);
}

int line_request_read_edge(struct line_request *request, struct edge *edge)
{
    struct gpiod_edge_event *event;

    if (gpiod_line_request_read_edge_events(request->lines, request->edges, 1) < 0)
        return -errno;
    event = gpiod_edge_event_buffer_get_event(request->edges, 0);
    edge->rising = gpiod_edge_event_get_event_type(event) == GPIOD_EDGE_EVENT_RISING_EDGE;
    edge->at = gpiod_edge_event_get_timestamp_ns(event) / 1000;
    return 0;
}

#include "bus/parallel.h"

enum { HOLD_NS = 20, LEVELS_UNKNOWN = -1, DATA_RELEASED = -2 };

struct parallel {
    struct bus bus;
    struct lines *lines;
    struct pin_timing timing;
    int levels[LINE_GROUP_COUNT];
    /* Each time is read after its edge, so a slow host only lengthens the delays. */
    nsec_t control_set_at, rose_at;
    nsec_t fell_at[BUS_MAX_CONTROLLERS];
};

static struct parallel *parallel_of(struct bus *bus)
{
    return (struct parallel *)bus;
}

/* Returns whether anything had to change. */
static bool set_lines(struct parallel *parallel, enum line_group group, int levels)
{
    struct bus *bus = &parallel->bus;

    if (bus->error || parallel->levels[group] == levels)
        return false;
    parallel->levels[group] = levels;
    if (levels == DATA_RELEASED)
        bus->error = parallel->lines->ops->release_data(parallel->lines, &bus->problem);
    else
        bus->error = parallel->lines->ops->set(parallel->lines, group, levels, &bus->problem);
    return true;
}

static unsigned get_lines(struct parallel *parallel, enum line_group group)
{
    struct bus *bus = &parallel->bus;
    int levels;

    if (bus->error)
        return 0;
    levels = parallel->lines->ops->get(parallel->lines, group, &bus->problem);
    bus->error = MIN(levels, 0);
    return MAX(levels, 0);
}

static void set_control(struct parallel *parallel, int levels)
{
    if (set_lines(parallel, LINES_CONTROL, levels))
        parallel->control_set_at = timebase_now(parallel->bus.time);
}

static void raise_enable(struct parallel *parallel, const struct transfer *transfer, nsec_t gap)
{
    const struct pin_timing *timing = &parallel->timing;
    struct timebase *time = parallel->bus.time;
    nsec_t moment = parallel->fell_at[transfer->controller] + MAX(gap, timing->pulse_ns);

    moment = MAX(moment, parallel->rose_at + timing->cycle_ns);
    moment = MAX(moment, parallel->control_set_at + timing->address_setup_ns);
    timebase_wait(time, moment, transfer->wait_policy);
    set_lines(parallel, LINES_E + transfer->controller, 1);
    /* A Pi 5 queues writes on a PCIe link. A read pushes this one out before the pulse is timed. */
    if (!parallel->lines->sets_at_once)
        get_lines(parallel, LINES_E + transfer->controller);
    parallel->rose_at = timebase_now(time);
    timebase_pause(time, MAX(timing->pulse_ns, MAX(timing->data_setup_ns, timing->read_delay_ns)));
}

static void lower_enable(struct parallel *parallel, unsigned controller)
{
    if (!set_lines(parallel, LINES_E + controller, 0))
        return;
    parallel->fell_at[controller] = timebase_now(parallel->bus.time);
    timebase_pause(parallel->bus.time, HOLD_NS);
}

static void write_pulse(struct parallel *parallel, const struct transfer *transfer, unsigned levels,
                        nsec_t gap)
{
    set_lines(parallel, LINES_DATA, levels);
    raise_enable(parallel, transfer, gap);
    lower_enable(parallel, transfer->controller);
}

static unsigned read_pulse(struct parallel *parallel, const struct transfer *transfer, nsec_t gap)
{
    unsigned levels;

    raise_enable(parallel, transfer, gap);
    levels = get_lines(parallel, LINES_DATA);
    lower_enable(parallel, transfer->controller);
    return levels;
}

static void parallel_write(struct bus *bus, const struct transfer *transfer)
{
    struct parallel *parallel = parallel_of(bus);
    bool narrow = bus->pins.data_count == 4;

    bus->bytes++;
    set_control(parallel, transfer->is_data ? CONTROL_RS : 0);
    write_pulse(parallel, transfer, transfer->value >> (narrow ? 4 : 0), transfer->gap);
    if (narrow && !transfer->high_only)
        write_pulse(parallel, transfer, transfer->value & 0x0F, 0);
}

/* The data lines stay inputs afterwards, which makes the next poll cheap. */
static uint8_t parallel_read(struct bus *bus, const struct transfer *transfer)
{
    struct parallel *parallel = parallel_of(bus);
    unsigned first;

    bus->bytes++;
    set_lines(parallel, LINES_DATA, DATA_RELEASED);
    set_control(parallel, CONTROL_RW | (transfer->is_data ? CONTROL_RS : 0));
    first = read_pulse(parallel, transfer, transfer->gap);
    if (bus->pins.data_count == 8)
        return first;
    if (!transfer->high_only)
        return first << 4 | read_pulse(parallel, transfer, 0);
    /* The second pulse is still due, or the controller would be half a byte behind. */
    raise_enable(parallel, transfer, 0);
    lower_enable(parallel, transfer->controller);
    return first << 4;
}

static void parallel_apply_light(struct bus *bus)
{
    if (bus->pins.backlight != LINE_NONE)
        set_lines(parallel_of(bus), LINES_BACKLIGHT, bus_backlight_level(bus));
}

static void parallel_flush(struct bus *bus)
{
    struct parallel *parallel = parallel_of(bus);

    if (parallel->levels[LINES_DATA] != DATA_RELEASED)
        return;
    set_control(parallel, 0);
    set_lines(parallel, LINES_DATA, 0);
}

static int parallel_connect(struct bus *bus)
{
    struct parallel *parallel = parallel_of(bus);

    bus->error = parallel->lines->ops->reclaim(parallel->lines, &bus->problem);
    parallel->levels[LINES_E] = parallel->levels[LINES_E2] = 0;
    parallel->levels[LINES_CONTROL] = parallel->levels[LINES_DATA] = LEVELS_UNKNOWN;
    parallel->levels[LINES_BACKLIGHT] = LEVELS_UNKNOWN;
    set_control(parallel, 0);
    parallel_apply_light(bus);
    return bus->error;
}

static void parallel_free(struct bus *bus)
{
    struct parallel *parallel = parallel_of(bus);

    parallel->lines->ops->free(parallel->lines);
    free(parallel);
}

static const struct bus_ops parallel_ops = {
    .connect = parallel_connect,
    .write = parallel_write,
    .read = parallel_read,
    .apply_light = parallel_apply_light,
    .flush = parallel_flush,
    .free = parallel_free,
};

int parallel_new(struct bus **bus, struct lines *lines, const struct pins *pins,
                 const struct pin_timing *timing, struct timebase *time, struct problem *problem)
{
    struct parallel *parallel = calloc(1, sizeof *parallel);

    if (!parallel) {
        lines->ops->free(lines);
        return problem_no_memory(problem);
    }
    parallel->bus = (struct bus){
        .ops = &parallel_ops,
        .time = time,
        .pins = *pins,
        .can_read = pins->rw != LINE_NONE,
        .reads_are_cheap = true,
        .light = COLOR_WHITE,
    };
    parallel->lines = lines;
    parallel->timing = *timing;
    *bus = &parallel->bus;
    return 0;
}

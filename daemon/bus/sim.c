#include "bus/sim.h"

#include "bus/parallel.h"

static struct sim_lines *sim_of(struct lines *lines)
{
    return (struct sim_lines *)lines;
}

static nsec_t next_moment(struct sim_lines *sim)
{
    return sim->time->simulated_now += NSEC_PER_USEC;
}

static unsigned first_data_pin(const struct sim_lines *sim)
{
    return sim->lcd.config.eight_wires ? 0 : 4;
}

static int sim_set(struct lines *lines, enum line_group group, unsigned levels,
                   UNUSED struct problem *problem)
{
    struct sim_lines *sim = sim_of(lines);
    struct model_pins pins = sim->lcd.pins;

    if (group == LINES_CONTROL) {
        pins.rs = levels & CONTROL_RS;
        pins.rw = levels & CONTROL_RW;
    } else if (group == LINES_DATA) {
        pins.driven = (uint8_t)(0xFF << first_data_pin(sim));
        pins.data = levels << first_data_pin(sim);
    } else if (group == LINES_BACKLIGHT) {
        pins.backlight = levels;
    } else {
        pins.e[group - LINES_E] = levels;
    }
    model_lcd_set(&sim->lcd, pins, next_moment(sim));
    return 0;
}

static int sim_get(struct lines *lines, enum line_group group, UNUSED struct problem *problem)
{
    struct sim_lines *sim = sim_of(lines);
    nsec_t now = next_moment(sim);

    if (group == LINES_DATA)
        return model_lcd_sample(&sim->lcd, now) >> first_data_pin(sim);
    return sim->lcd.pins.e[group == LINES_E2];
}

static int sim_release_data(struct lines *lines, UNUSED struct problem *problem)
{
    struct sim_lines *sim = sim_of(lines);
    struct model_pins pins = sim->lcd.pins;

    pins.driven = pins.data = 0;
    model_lcd_set(&sim->lcd, pins, next_moment(sim));
    return 0;
}

static int sim_reclaim(struct lines *lines, struct problem *problem)
{
    for (enum line_group group = LINES_E; group <= LINES_CONTROL; group++)
        sim_set(lines, group, 0, problem);
    return 0;
}

static void sim_free(struct lines *lines)
{
    free(lines);
}

static const struct lines_ops sim_ops = {
    .reclaim = sim_reclaim,
    .set = sim_set,
    .get = sim_get,
    .release_data = sim_release_data,
    .free = sim_free,
};

struct sim_lines *sim_lines_new(const struct model_lcd_config *config, struct timebase *time)
{
    struct sim_lines *sim = calloc(1, sizeof *sim);

    if (!sim)
        return NULL;
    time->simulated = true;
    sim->lines.ops = &sim_ops;
    sim->time = time;
    model_lcd_init(&sim->lcd, config, next_moment(sim));
    return sim;
}

int sim_open(struct bus **bus, const struct bus_module *module, struct timebase *time,
             struct problem *problem)
{
    static const struct pins pins = {
        .rs = 0, .rw = 1, .e = 2, .e2 = 3, .data = {4, 5, 6, 7}, .data_count = 4, .backlight = 8};
    struct model_lcd_config config = {
        .cols = module->cols,
        .rows = module->rows,
        .split = module->split,
        .timing = model_profiles[MODEL_PROFILE_37US],
    };
    struct sim_lines *sim = sim_lines_new(&config, time);

    if (!sim)
        return problem_no_memory(problem);

    return parallel_new(bus, &sim->lines, &pins, &module->timing, time, problem);
}

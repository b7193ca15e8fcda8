#include "support/rig.h"

#include <errno.h>

#include "bus/expander.h"
#include "bus/parallel.h"
#include "panel/unit.h"
#include "support/unit.h"

#define RIG_OF(pointer, member) ((struct rig *)((char *)(pointer)-offsetof(struct rig, member)))

/* Runs a statement with the log going to the rig. */
#define LOGGED(rig, statement)                                                                     \
    do {                                                                                           \
        FILE *real_stderr = stderr;                                                                \
        stderr = (rig)->log;                                                                       \
        statement;                                                                                 \
        stderr = real_stderr;                                                                      \
    } while (0)

enum { ADDRESS = 0x27, LONGEST_BRIDGE_MESSAGE = 61 };

const struct rig_geometry rig_geometries[RIG_GEOMETRIES] = {
    {{8, 1}, false},  {{8, 2}, false},  {{16, 1}, true},  {{16, 1}, false},
    {{16, 2}, false}, {{16, 4}, false}, {{20, 2}, false}, {{20, 4}, false},
    {{24, 2}, false}, {{40, 2}, false}, {{40, 4}, false},
};

static int refuse(struct problem *problem)
{
    return problem_set(problem, EIO, NULL, "no answer on the rig");
}

static int changed(struct rig *rig)
{
    if (rig->on_change)
        rig->on_change(rig);
    return 0;
}

static int lines_reclaim(struct lines *lines, struct problem *problem)
{
    struct rig *rig = RIG_OF(lines, lines);

    return rig->cut_off ? refuse(problem) : rig->sim->lines.ops->reclaim(&rig->sim->lines, problem);
}

static int lines_set(struct lines *lines, enum line_group group, unsigned levels,
                     struct problem *problem)
{
    struct rig *rig = RIG_OF(lines, lines);

    if (rig->cut_off)
        return refuse(problem);
    rig->sim->lines.ops->set(&rig->sim->lines, group, levels, problem);
    return changed(rig);
}

static int lines_get(struct lines *lines, enum line_group group, struct problem *problem)
{
    struct rig *rig = RIG_OF(lines, lines);

    return rig->sim->lines.ops->get(&rig->sim->lines, group, problem);
}

static int lines_release_data(struct lines *lines, struct problem *problem)
{
    struct rig *rig = RIG_OF(lines, lines);

    if (rig->cut_off)
        return refuse(problem);
    rig->sim->lines.ops->release_data(&rig->sim->lines, problem);
    return changed(rig);
}

static void lines_keep(UNUSED struct lines *lines)
{
}

static const struct lines_ops lines_ops = {lines_reclaim, lines_set, lines_get, lines_release_data,
                                           lines_keep};

static bool start_message(struct rig *rig)
{
    return !rig->cut_off && model_backpack_start(&rig->backpack, ADDRESS, &rig->time.simulated_now);
}

static int adapter_reclaim(UNUSED struct adapter *adapter, UNUSED struct problem *problem)
{
    return 0;
}

static int adapter_write(struct adapter *adapter, const uint8_t *bytes, size_t count,
                         struct problem *problem)
{
    struct rig *rig = RIG_OF(adapter, adapter);

    if (count > LONGEST_BRIDGE_MESSAGE && rig->backpack.config.speed_hz > 100000) {
        adapter->max_write = count / 2;
        return -EMSGSIZE;
    }
    if (!start_message(rig))
        return refuse(problem);
    for (size_t i = 0; i < count; i++) {
        if (rig->cut_off ||
            !model_backpack_write(&rig->backpack, rig->lcd, bytes[i], &rig->time.simulated_now))
            return refuse(problem);
        changed(rig);
    }
    return 0;
}

static int adapter_read_byte(struct adapter *adapter, struct problem *problem)
{
    struct rig *rig = RIG_OF(adapter, adapter);

    if (!start_message(rig))
        return refuse(problem);
    return model_backpack_read(&rig->backpack, rig->lcd, &rig->time.simulated_now);
}

static void adapter_keep(UNUSED struct adapter *adapter)
{
}

static const struct adapter_ops adapter_ops = {adapter_reclaim, adapter_write, adapter_read_byte,
                                               adapter_keep};

static struct pins pins_of(enum rig_wiring wiring, struct size size)
{
    struct pins pins = {0, 2, 1, LINE_NONE, 3, {4, 5, 6, 7}, 4, false};

    if (wiring == RIG_PCF8574_FAST)
        pins = (struct pins){6, 4, 5, LINE_NONE, 7, {0, 1, 2, 3}, 4, true};
    if (wiring == RIG_MCP23008)
        pins = (struct pins){1, 2, 0, LINE_NONE, 7, {3, 4, 5, 6}, 4, false};
    if (wiring == RIG_POLLED_8 || wiring == RIG_WRITE_ONLY_8)
        pins.data_count = 8;
    /* An expander has no ninth pin, so the second E takes that of RW. */
    if (size_controllers(size) == 2)
        pins.e2 = wiring >= RIG_PCF8574 ? TAKE(pins.rw, LINE_NONE) : 8;
    if (wiring == RIG_WRITE_ONLY_4 || wiring == RIG_WRITE_ONLY_8 || wiring == RIG_MCP23008)
        pins.rw = LINE_NONE;
    return pins;
}

static void fit_backpack(struct rig *rig, enum rig_wiring wiring, const struct pins *pins)
{
    struct model_backpack_config config = {
        .expander = wiring == RIG_MCP23008 ? MODEL_MCP23008 : MODEL_PCF8574,
        .address = ADDRESS,
        .speed_hz = wiring == RIG_PCF8574_FAST ? 400000 : 100000,
        .map = {pins->rs, pins->rw, pins->e, pins->e2, pins->backlight, {0}},
    };

    for (unsigned i = 0; i < 4; i++)
        config.map.data[i] = pins->data[i];
    model_backpack_init(&rig->backpack, rig->lcd, &config, rig->time.simulated_now);
    rig->adapter = (struct adapter){&adapter_ops,
                                    wiring == RIG_PCF8574_SMBUS ? 2 : 8192,
                                    {config.speed_hz, I2C_CLOCK_FROM_SETTING, 0}};
    rig->settings.wiring.kind = BUS_I2C;
    rig->settings.wiring.i2c = (struct i2c_wiring){
        .expander = wiring == RIG_MCP23008 ? EXPANDER_MCP23008 : EXPANDER_PCF8574,
        .pins = *pins,
    };
}

static void start(struct rig *rig)
{
    const struct wiring *wiring = &rig->settings.wiring;
    struct pin_timing timing = unit_pin_timing(&rig->settings);
    struct problem problem;

    if (wiring->kind == BUS_I2C)
        expander_new(&rig->bus, &rig->adapter, &wiring->i2c, &rig->time, &problem);
    else
        parallel_new(&rig->bus, &rig->lines, &wiring->gpio.pins, &timing, &rig->time, &problem);
    assert_non_null(rig->bus);
    LOGGED(rig, rig->driver = driver_new(&rig->settings, rig->bus, rig_now(rig)));
    assert_non_null(rig->driver);
}

static void stop(struct rig *rig)
{
    rig->cut_off = true;
    driver_free(TAKE_PTR(rig->driver));
    bus_close(TAKE_PTR(rig->bus));
    rig->cut_off = false;
}

struct rig *rig_new(struct rig_setup setup)
{
    struct rig *rig = calloc(1, sizeof *rig);
    struct size size = setup.geometry.size;
    struct pins pins = pins_of(setup.wiring, size);
    struct model_lcd_config config = {
        .cols = size.cols,
        .rows = size.rows,
        .split = setup.geometry.split,
        .eight_wires = pins.data_count == 8,
        .backlight_active_low = pins.backlight_active_low,
        .timing = model_profiles[setup.slow ? MODEL_PROFILE_120US : MODEL_PROFILE_37US],
    };

    assert_non_null(rig);
    rig->settings = (struct panel_settings){
        .size = size,
        .split = setup.geometry.split,
        .timing = module_slowest_timing(),
        .wait = setup.wiring <= RIG_POLLED_8 ? WAIT_POLL : WAIT_TIMED,
        .heal_interval = setup.heal_interval,
        .wiring = {.kind = BUS_GPIO, .gpio.pins = pins},
    };
    rig->log = open_memstream(&rig->log_text, &rig->log_size);
    rig->sim = sim_lines_new(&config, &rig->time);
    rig->lcd = &rig->sim->lcd;
    rig->lines.ops = &lines_ops;
    if (setup.wiring >= RIG_PCF8574)
        fit_backpack(rig, setup.wiring, &pins);
    start(rig);
    return rig;
}

void rig_free(struct rig *rig)
{
    stop(rig);
    fclose(rig->log);
    free(rig->log_text);
    free(rig->sim);
    free(rig);
}

void rig_restart(struct rig *rig)
{
    stop(rig);
    start(rig);
}

usec_t rig_now(const struct rig *rig)
{
    return rig->time.simulated_now / NSEC_PER_USEC;
}

void rig_show(struct rig *rig, const struct image *image)
{
    LOGGED(rig, driver_show(rig->driver, image, rig_now(rig)));
}

void rig_check(struct rig *rig)
{
    LOGGED(rig, driver_check(rig->driver, rig_now(rig)));
}

static void skip_to(struct rig *rig, usec_t moment)
{
    rig->time.simulated_now = MAX(rig->time.simulated_now, moment * NSEC_PER_USEC);
}

void rig_run_until(struct rig *rig, usec_t moment)
{
    for (usec_t due; (due = driver_check_due(rig->driver)) <= moment;) {
        skip_to(rig, due);
        rig_check(rig);
    }
    skip_to(rig, moment);
}

void rig_inject(struct rig *rig, enum model_fault fault, unsigned target, uint8_t value)
{
    model_lcd_inject(rig->lcd, fault, target, value, rig->time.simulated_now);
}

void rig_reset_counts(struct rig *rig)
{
    rig->lcd->counts = (struct model_counts){0};
    rig->backpack.bus_bytes = rig->backpack.messages = rig->time.sleeps = 0;
}

struct panel_status rig_status(const struct rig *rig)
{
    struct panel_status status = {0};

    driver_get_status(rig->driver, &status);
    return status;
}

unsigned rig_log_lines(struct rig *rig)
{
    unsigned lines = 0;

    fflush(rig->log);
    for (size_t i = 0; i < rig->log_size; i++)
        lines += rig->log_text[i] == '\n';
    return lines;
}

bool cell_shows(struct model_cell seen, const struct image_cell *content)
{
    if (!content->in_cgram)
        return seen.code == content->code;
    return seen.code < MODEL_CGRAM_CODES &&
           memcmp(seen.dots, content->dots.rows, GLYPH_HEIGHT) == 0;
}

static bool modes_are_right(const struct rig *rig, bool on)
{
    const struct model_lcd_config *config = &rig->lcd->config;

    for (unsigned i = 0; i < model_lcd_chips(rig->lcd); i++) {
        const struct model_chip *chip = &rig->lcd->chips[i];
        const struct model_modes *modes = &chip->core.modes;

        if (modes->eight_bit != config->eight_wires || chip->second_nibble || modes->tall_font ||
            modes->two_lines != (config->rows > 1 || config->split) || !modes->increment ||
            modes->shift_on_write || modes->display_on != on)
            return false;
    }
    return true;
}

bool rig_shows(const struct rig *rig, const struct image *image)
{
    const struct switches *switches = &image->switches;
    struct model_glass glass;

    model_glass_read(rig->lcd, &glass);
    for (unsigned row = 0; row < glass.rows && switches->on; row++) {
        for (unsigned col = 0; col < glass.cols; col++) {
            struct model_cell seen = glass.cells[row][col];
            bool at_cursor = row == switches->cursor.row && col == switches->cursor.col;

            if (!cell_shows(seen, &image->cells[row][col]) ||
                seen.cursor != (at_cursor && switches->cursor.underline) ||
                seen.blink != (at_cursor && switches->cursor.blink))
                return false;
        }
    }
    return glass.backlight == switches->backlight && modes_are_right(rig, switches->on);
}

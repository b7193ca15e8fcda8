#include "bus/i2c/light_chip.h"

#include "bus/i2c/adapter.h"

enum { COLORS = 3, MOST_SETTINGS = 4 };

struct register_value {
    uint8_t number, value;
};

struct light_chip {
    uint8_t address;
    bool one_color;
    uint8_t level_registers[COLORS]; /* red, green, blue */
    /* For a chip whose levels are currents, where even level 0 gives light: the number of levels,
     * and the register that switches each LED with two bits. */
    uint8_t current_steps, switch_register;
    uint8_t latch_register; /* levels count only once it is written */
    unsigned setting_count;
    struct register_value settings[MOST_SETTINGS];
};

/* Awake, not blinking, and each LED at its own duty. */
#define PCA9633                                                                                    \
    .level_registers = {4, 3, 2}, .setting_count = 3,                                              \
    .settings = {{0x00, 0x00}, {0x01, 0x00}, {0x08, 0xAA}}

/* Awake, not breathing, at that current, and with all channels on. */
#define SN3193(current)                                                                            \
    .one_color = true, .level_registers = {6, 5, 4}, .latch_register = 7, .setting_count = 4,      \
    .settings = {{0x00, 0x20}, {0x02, 0x00}, {0x03, current}, {0x1D, 0x07}}

static const struct light_chip chips[LIGHT_CHIP_COUNT] = {
    [LIGHT_SGM31323] = {0x30, .level_registers = {6, 7, 8}, .current_steps = 192,
                        .switch_register = 4},
    [LIGHT_PCA9633_AT_62] = {0x62, PCA9633},
    [LIGHT_PCA9633_AT_60] = {0x60, PCA9633},
    [LIGHT_SN3193_10_MA] = {0x6B, SN3193(0x04)},
    [LIGHT_SN3193_42_MA] = {0x6B, SN3193(0x00)},
    [LIGHT_DFROBOT_2D] = {0x2D, .level_registers = {1, 2, 3}},
};

unsigned light_chip_address(enum light_chip_id id)
{
    return chips[id].address;
}

static bool set(const struct light_chip *chip, struct bus *bus, uint8_t number, uint8_t value)
{
    const uint8_t bytes[] = {number, value};

    bus->bytes += 1 + sizeof bytes;
    return bus->adapter->ops->write_to(bus->adapter, chip->address, bytes, sizeof bytes) == 0;
}

bool light_chip_show(const struct light_chip *chip, struct bus *bus)
{
    const uint8_t levels[COLORS] = {bus->light.red, bus->light.green, bus->light.blue};
    uint8_t switches = 0;

    for (unsigned i = 0; i < COLORS; i++) {
        uint8_t value = chip->current_steps ? levels[i] * chip->current_steps / 256 : levels[i];

        if (!set(chip, bus, chip->level_registers[i], value))
            return false;
        switches |= (levels[i] > 0) << 2 * i;
    }
    return (!chip->switch_register || set(chip, bus, chip->switch_register, switches)) &&
           (!chip->latch_register || set(chip, bus, chip->latch_register, 0));
}

bool light_chip_set_up(const struct light_chip *chip, struct bus *bus)
{
    for (unsigned i = 0; i < chip->setting_count; i++) {
        if (!set(chip, bus, chip->settings[i].number, chip->settings[i].value))
            return false;
    }
    return light_chip_show(chip, bus);
}

const struct light_chip *light_chip_find(struct bus *bus, const struct i2c_wiring *wiring)
{
    for (unsigned id = 0; id < LIGHT_CHIP_COUNT; id++) {
        if (!(wiring->light_chips >> id & 1) || !light_chip_set_up(&chips[id], bus))
            continue;
        bus->light_dims = true;
        bus->light_has_colors = !chips[id].one_color && !wiring->one_color;
        return &chips[id];
    }
    return NULL;
}

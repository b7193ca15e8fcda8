#include "model/light.h"

enum { PCA_MODE1 = 0, PCA_BLUE = 2, PCA_GROUP = 6, PCA_LEDOUT = 8, PCA_SLEEP = 0x10 };
enum { SGM_CONTROL = 0, SGM_MODES = 4, SGM_RED = 6, SGM_STEPS = 192 };
enum {
    SN_SHUTDOWN = 0,
    SN_MODE = 2,
    SN_BLUE = 4,
    SN_LATCH = 7,
    SN_CHANNELS = 0x1D,
    SN_RESET = 0x2F
};
enum { DFROBOT_RED = 1, BLUE = 2 };

void model_light_power_on(struct model_light *light, enum model_light_chip chip)
{
    *light = (struct model_light){.chip = chip};
    if (chip == MODEL_PCA9633) {
        light->registers[PCA_MODE1] = PCA_SLEEP;
        light->registers[PCA_GROUP] = 0xFF;
    } else if (chip == MODEL_SN3193) {
        light->registers[SN_SHUTDOWN] = 0x01;
        light->registers[SN_CHANNELS] = 0x07;
    }
}

void model_light_write(struct model_light *light, uint8_t number, uint8_t value)
{
    if (number < MODEL_LIGHT_REGISTERS)
        light->registers[number] = value;
    if (light->chip == MODEL_SN3193 && number == SN_LATCH)
        memcpy(light->latched, &light->registers[SN_BLUE], sizeof light->latched);
    if ((light->chip == MODEL_SN3193 && number == SN_RESET) ||
        (light->chip == MODEL_SGM31323 && number == SGM_CONTROL && (value & 7) == 7))
        model_light_power_on(light, light->chip);
}

/* Each output is off, on, at its own duty, or at that and the group's. */
static uint8_t pca9633_level(const uint8_t *registers, unsigned output)
{
    unsigned duty = registers[PCA_MODE1] & PCA_SLEEP ? 0 : registers[PCA_BLUE + output];
    const uint8_t levels[] = {0, 0xFF, duty, duty * registers[PCA_GROUP] / 0xFF};

    return levels[registers[PCA_LEDOUT] >> 2 * output & 3];
}

/* The register is a current in steps, of which 0 is the first. */
static uint8_t sgm31323_level(const uint8_t *registers, unsigned output)
{
    unsigned steps = registers[SGM_RED + output] + 1;

    if ((registers[SGM_MODES] >> 2 * output & 3) != 1)
        return 0;
    return steps < SGM_STEPS ? steps * 0xFF / SGM_STEPS : 0xFF;
}

static uint8_t sn3193_level(const struct model_light *light, unsigned output)
{
    const uint8_t *registers = light->registers;
    bool steady = (registers[SN_SHUTDOWN] & 0x21) == 0x20 && !(registers[SN_MODE] & 0x20);

    return steady && registers[SN_CHANNELS] >> output & 1 ? light->latched[output] : 0;
}

uint8_t model_light_level(const struct model_light *light, unsigned color)
{
    switch (light->chip) {
    case MODEL_PCA9633:
        return pca9633_level(light->registers, BLUE - color);
    case MODEL_SGM31323:
        return sgm31323_level(light->registers, color);
    case MODEL_SN3193:
        return sn3193_level(light, BLUE - color);
    case MODEL_DFROBOT_2D:
        return light->registers[DFROBOT_RED + color];
    default:
        return 0xFF;
    }
}

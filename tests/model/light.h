/* The LED driver chips that light some I2C modules, at an address of their own. */
#pragma once

#include "model/types.h"

enum model_light_chip {
    MODEL_NO_LIGHT_CHIP,
    MODEL_PCA9633,
    MODEL_SGM31323,
    MODEL_SN3193,
    MODEL_DFROBOT_2D, /* known only by its address */
};

enum { MODEL_LIGHT_REGISTERS = 0x30 };

struct model_light {
    enum model_light_chip chip;
    uint8_t registers[MODEL_LIGHT_REGISTERS];
    uint8_t latched[3]; /* SN3193 */
};

void model_light_power_on(struct model_light *light, enum model_light_chip chip);
void model_light_write(struct model_light *light, uint8_t number, uint8_t value);

/* Of red (0), green or blue, up to 255. What blinks or breathes gives 0. */
uint8_t model_light_level(const struct model_light *light, unsigned color);

/* The ST7032 makes the voltage for the glass itself, and shows nothing until it is told how. */
#include "panel/hd44780/controllers.h"

#define VOLTAGE_SETTLING_TIME (200 * NSEC_PER_MSEC)

/* While Function Set has SECOND_TABLE, these take the place of shifts and CGRAM addresses. */
enum {
    SECOND_TABLE = 0x01,
    FIFTH_BIAS_AT_183_HZ = 0x14,
    POWER_AND_CONTRAST_HIGH = 0x50,
    POWER_BOOSTER = 0x04,
    FOLLOWER_ON_AT_RATIO_4 = 0x6C,
    CONTRAST_LOW = 0x70,
    HIGHEST_CONTRAST = 63,
};

/* One that has lost its power acknowledges like any other, so each resync repeats the power
 * settings. It does not wait for them: the text then just fades in. */
static void resync(struct controller *controller)
{
    const struct panel_settings *settings = controller->settings;
    uint8_t function_set = controller_function_set(controller, true);
    unsigned contrast = (settings->contrast * HIGHEST_CONTRAST + 50) / 100;

    controller_write(controller, function_set);
    controller_write(controller, function_set | SECOND_TABLE);
    controller_write(controller, FIFTH_BIAS_AT_183_HZ);
    controller_write(controller, CONTRAST_LOW | (contrast & 0x0F));
    controller_write(controller, POWER_AND_CONTRAST_HIGH | (settings->booster ? POWER_BOOSTER : 0) |
                                     contrast >> 4);
    controller_write(controller, FOLLOWER_ON_AT_RATIO_4);
    controller_write(controller, function_set);
    controller_write(controller, ENTRY_MODE | ENTRY_INCREMENT);
}

static void reset(struct controller *controller)
{
    resync(controller);
    controller_wait_at_least(controller, VOLTAGE_SETTLING_TIME);
}

const struct controller_ops st7032_ops = {
    .power_on_time = 40 * NSEC_PER_MSEC,
    .reset = reset,
    .resync = resync,
};

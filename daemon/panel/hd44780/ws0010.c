/* The WS0010 and RS0010 of character OLEDs, which the HD44780's reset does not bring into step. */
#include "panel/hd44780/controllers.h"

enum { SYNC_ZEROS = 5, CHARACTERS_WITH_POWER = 0x17 };

/* The low bits of Function Set choose among its ROMs. */
static uint8_t font_of(const struct controller *controller)
{
    static const uint8_t fonts[ROM_COUNT] = {[ROM_CYRILLIC] = 2, [ROM_WESTERN] = 3};

    return fonts[controller->settings->rom];
}

/* After five zeros, a 2 leaves it in 4-bit mode and in step from any state: it ends a Return Home,
 * or else is a Function Set. Only then is another Function Set heeded. */
static void synchronize(struct controller *controller)
{
    for (unsigned i = 0; i < SYNC_ZEROS; i++)
        controller_pulse(controller, 0);
    controller_pulse(controller,
                     controller_function_set(controller, false) |
                         (controller_has_eight_wires(controller) ? font_of(controller) : 0));
    controller_assume_worst(controller);
}

static void resync(struct controller *controller)
{
    bool wide = controller_has_eight_wires(controller);
    uint8_t function_set = controller_function_set(controller, wide) | font_of(controller);

    synchronize(controller);
    if (wide) {
        controller_pulse(controller, function_set);
        controller_pulse(controller, function_set << 4);
    }
    controller_write(controller, function_set);
    controller_write(controller, CHARACTERS_WITH_POWER);
    controller_write(controller, ENTRY_MODE | ENTRY_INCREMENT);
}

const struct controller_ops ws0010_ops = {
    .power_on_time = 500 * NSEC_PER_MSEC,
    .least_clear_us = 6200,
    .resync_homes = true,
    .glows = true,
    .reset = resync,
    .resync = resync,
};

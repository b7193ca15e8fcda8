/* The HD44780, and the many controllers that copy it. */
#include "panel/hd44780/controllers.h"

#define SECOND_RESET_TIME (100 * NSEC_PER_USEC)

static void set_modes(struct controller *controller)
{
    controller_write(controller,
                     controller_function_set(controller, controller_has_eight_wires(controller)));
    controller_write(controller, ENTRY_MODE | ENTRY_INCREMENT);
}

static void reset(struct controller *controller)
{
    uint8_t eight_bits = controller_function_set(controller, true);

    /* Where half a byte was waiting, this pulse completes it, perhaps to a Return Home. */
    controller_pulse(controller, eight_bits);
    controller_assume_worst(controller);
    controller_pulse(controller, eight_bits);
    controller_wait_at_least(controller, SECOND_RESET_TIME);
    controller_pulse(controller, eight_bits);
    if (!controller_has_eight_wires(controller))
        controller_pulse(controller, controller_function_set(controller, false));
    set_modes(controller);
}

/* The datasheet's 3, 3, 3, 2 takes a healthy controller through one-line mode. On four wires,
 * the nibbles 8, 3, 8, 2 reach the same end, and are read like this:
 *
 *   in step               83 and 82: two harmless addresses
 *   half a byte ahead     x8: never Clear or Home; 38: 8-bit mode; 2: 4-bit mode, in step
 *   in 8-bit mode         8, 3, 8: no change of mode; 2: 4-bit mode, in step
 *
 * On eight wires, 8, 3, 3, 3 leaves 4-bit mode in the same way from either half of a byte. */
static void resync(struct controller *controller)
{
    uint8_t eight_bits = controller_function_set(controller, true);
    bool wide = controller_has_eight_wires(controller);

    controller_pulse(controller, SET_DDRAM_ADDRESS);
    controller_pulse(controller, eight_bits);
    controller_pulse(controller, wide ? eight_bits : SET_DDRAM_ADDRESS);
    controller_pulse(controller, controller_function_set(controller, wide));
    set_modes(controller);
}

const struct controller_ops hd44780_ops = {
    .power_on_time = 40 * NSEC_PER_MSEC,
    .reset = reset,
    .resync = resync,
};

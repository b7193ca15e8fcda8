/* The AiP31068: an HD44780 behind an I2C interface of its own. */
#include "panel/hd44780/controllers.h"

#define RESET_STEP_TIME (5 * NSEC_PER_MSEC)

/* One that has lost its power acknowledges like any other. Nothing of the start-up shows on a
 * healthy panel, so it is the resync too. */
static void start(struct controller *controller)
{
    for (unsigned i = 0; i < 2; i++) {
        controller_write(controller, controller_function_set(controller, true));
        controller_wait_at_least(controller, RESET_STEP_TIME);
    }
    controller_write(controller, controller_function_set(controller, true));
    controller_write(controller, ENTRY_MODE | ENTRY_INCREMENT);
}

const struct controller_ops aip31068_ops = {
    .power_on_time = 50 * NSEC_PER_MSEC,
    .reset = start,
    .resync = start,
};

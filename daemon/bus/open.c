#include "bus/open.h"

#include <errno.h>

#include "bus/gpio/gpio_lines.h"
#include "bus/i2c/expander.h"
#include "bus/i2c/i2c_dev.h"
#include "bus/i2c/native.h"
#include "bus/parallel.h"
#include "bus/sim.h"

static int open_gpio(struct bus **bus, const struct gpio_wiring *wiring,
                     const struct pin_timing *timing, struct timebase *time,
                     struct problem *problem)
{
    struct lines *lines;
    int result = gpio_lines_open(&lines, wiring, problem);

    return result < 0 ? result : parallel_new(bus, lines, &wiring->pins, timing, time, problem);
}

static int open_i2c(struct bus **bus, const struct i2c_wiring *wiring, struct timebase *time,
                    struct problem *problem)
{
    struct adapter *adapter;
    int result = i2c_adapter_open(&adapter, wiring, problem);

    if (result < 0)
        return result;
    if (wiring->expander == EXPANDER_NONE)
        return native_new(bus, adapter, wiring, time, problem);
    return expander_new(bus, adapter, wiring, time, problem);
}

int bus_open(struct bus **bus, const struct wiring *wiring, const struct bus_module *module,
             struct timebase *time, struct problem *problem)
{
    if (wiring->kind == BUS_GPIO)
        return open_gpio(bus, &wiring->gpio, &module->timing, time, problem);
    if (wiring->kind == BUS_I2C)
        return open_i2c(bus, &wiring->i2c, time, problem);
    if (wiring->kind == BUS_LCDPROC)
        return problem_set(problem, ENOTSUP, NULL,
                           "with bus = \"lcdproc\" only LCDd can reach the panel; `lcdctl status` "
                           "says whether lcdd reaches LCDd");
    return sim_open(bus, module, time, problem);
}

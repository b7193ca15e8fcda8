#include "setup/examination.h"

#include <errno.h>

#include "bus/i2c/address_lock.h"
#include "bus/i2c/i2c_dev.h"
#include "panel/hd44780/hardware.h"
#include "panel/hd44780/window.h"
#include "panel/type.h"

/* More than any update sends at once. */
enum { BURST_INSTRUCTIONS = 256 };

/* What a backpack has with its address pins left as they are sold. */
static unsigned other_usual_address(const struct i2c_wiring *wiring)
{
    if (wiring->expander == EXPANDER_MCP23008)
        return wiring->address == 0x20 ? 0x27 : 0x20;
    return wiring->address == 0x27 ? 0x3F : 0x27;
}

static bool test_address(const struct i2c_wiring *wiring, FILE *out)
{
    unsigned other = other_usual_address(wiring);

    if (i2c_address_answers(wiring, wiring->address)) {
        fprintf(out, "ok     address 0x%02x on %s answers\n", wiring->address, wiring->device);
        return true;
    }
    fprintf(out, "FAULT  address 0x%02x on %s does not answer. ", wiring->address, wiring->device);
    if (wiring->expander == EXPANDER_PLATE || wiring->expander == EXPANDER_NONE)
        fputs("Check SDA, SCL and the power\n", out);
    else if (i2c_address_answers(wiring, other))
        fprintf(out, "0x%02x does: set display.i2c.address = 0x%02x\n", other, other);
    else
        fprintf(out, "Nor does 0x%02x, the other usual one: check SDA, SCL and the power\n", other);
    return false;
}

int examination_begin(struct examination *examination, const struct panel_settings *settings,
                      FILE *out)
{
    struct problem problem;

    /* A module that is slower than its preset, in its pulses too, should be measured and not
     * misjudged. */
    *examination = (struct examination){.settings = settings, .cautious = *settings};
    examination->cautious.timing = settings->type->timing;

    const struct i2c_wiring *i2c = &settings->wiring.i2c;
    bool on_i2c = settings->wiring.kind == BUS_I2C;
    int r = on_i2c ? address_lock_check(i2c->device, i2c->address, &problem) : 0;
    if (r == 0)
        r = hardware_open_bus(&examination->bus, &examination->cautious, &examination->time,
                              &problem);
    if (r < 0) {
        fprintf(out, "FAULT  %s\n", problem.detail);
        return r;
    }
    if (settings->wiring.kind == BUS_SIM)
        fputs("note   the panel is simulated: sudo lcdd --setup finds a real one\n", out);
    return on_i2c && !test_address(i2c, out) ? -ENXIO : 0;
}

void examination_end(struct examination *examination)
{
    bus_close(examination->bus);
}

struct controller examination_controller(const struct examination *examination, unsigned index)
{
    struct controller controller =
        hardware_controller(&examination->cautious, examination->bus, index);

    controller_assume_worst(&controller);
    controller_reset(&controller);
    return controller;
}

/* An adapter that fails long writes is found out here, so that it is not taken for a fault later.
 */
static void wake_bus(const struct examination *examination)
{
    struct bus *bus = examination->bus;
    struct controller controller = hardware_controller(&examination->cautious, bus, 0);

    do {
        bus_connect(bus);
        bus_flush(bus);
        controller_await_power(&controller, timebase_now(bus->time));
        controller_reset(&controller);
        for (unsigned i = 0; bus->adapter && i < BURST_INSTRUCTIONS; i++)
            controller_send(&controller, command(SET_DDRAM_ADDRESS));
    } while (bus_flush(bus) == -E2BIG);
}

static enum finding test_controllers(const struct examination *examination, FILE *out)
{
    unsigned count = size_controllers(examination->settings->size);
    enum finding worst = FOUND_WORKING;

    if (!examination->bus->can_read) {
        fputs("note   this wiring cannot read from the module\n", out);
        return FOUND_UNREADABLE;
    }
    for (unsigned i = 0; i < count; i++) {
        struct controller controller = examination_controller(examination, i);
        enum finding found;

        if (count > 1)
            fprintf(out, "The controller of rows %u and %u:\n", 2 * i + 1, 2 * i + 2);
        found = diagnose(&controller, &examination->settings->timing, out);
        worst = MAX(worst, found);
    }
    return worst;
}

/* With all the padding that the bus has, a fast clock is not blamed on the data wires. */
enum finding examination_run(const struct examination *examination, FILE *out)
{
    struct bus *bus = examination->bus;
    enum finding found;

    bus->padding = bus->most_padding;
    wake_bus(examination);
    found = test_controllers(examination, out);
    if (bus_flush(bus) < 0)
        fprintf(out, "FAULT  %s\n", bus->problem.detail);
    bus->padding = 0;
    return bus->error ? FOUND_FAULTY : found;
}

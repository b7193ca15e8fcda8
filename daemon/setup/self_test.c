#include "setup/self_test.h"

/* `lcdd --self-test`, for the person who sees a row of black boxes. */
#include <errno.h>

#include "bus/i2c.h"
#include "config/settings.h"
#include "panel/driver.h"
#include "panel/unit.h"
#include "setup/diagnosis.h"
#include "setup/rom_page.h"
#include "setup/ruler.h"

#define UNATTENDED_PAGE_TIME (2 * NSEC_PER_SEC)

DEFINE_CLEANUP(struct driver *, driver_free)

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
    if (i2c_address_answers(wiring, other))
        fprintf(out, "0x%02x does: set display.i2c.address = 0x%02x\n", other, other);
    else
        fprintf(out, "Nor does 0x%02x, the other usual one: check SDA, SCL and the power\n", other);
    return false;
}

static enum finding test_controllers(const struct panel_settings *settings,
                                     const struct module_timing *allowed, struct bus *bus,
                                     FILE *out)
{
    unsigned count = size_controllers(settings->size);
    enum finding worst = FOUND_WORKING;

    if (!bus->can_read) {
        fputs("note   this wiring cannot read from the module\n", out);
        return FOUND_UNREADABLE;
    }
    bus_connect(bus);
    bus_flush(bus);
    timebase_pause(bus->time, CONTROLLER_POWER_ON_TIME);
    for (unsigned i = 0; i < count; i++) {
        struct unit unit = unit_of(settings, bus, i);
        enum finding found;

        if (count > 1)
            fprintf(out, "The controller of rows %u and %u:\n", 2 * i + 1, 2 * i + 2);
        controller_reset(&unit.controller);
        found = diagnose(&unit.controller, allowed, out);
        worst = MAX(worst, found);
    }
    if (bus_flush(bus) < 0)
        fprintf(out, "FAULT  %s\n", bus->problem.detail);
    return bus->error ? FOUND_FAULTY : worst;
}

static void show_ruler(struct driver *driver, struct size size, FILE *out)
{
    struct image image;

    driver_blank_image(&image, size);
    ruler_draw(&image);
    ruler_print(size, out);
    driver_show(driver, &image, clock_now());
    fputs("\nNothing, or only boxes: turn the contrast trimmer through its whole range.\n"
          "Boxes in the first row only: check the wires, and on I2C display.i2c.map.\n"
          "Cut off or out of order: check display.size, and for 16x1 display.split.\n",
          out);
}

static void show_rom_page(struct driver *driver, const struct panel_settings *settings, FILE *out)
{
    struct image image;

    driver_blank_image(&image, settings->size);
    rom_page_draw(&image);
    driver_show(driver, &image, clock_now());
    fputs("\nIt should now show one of these, which tells its character set:\n\n", out);
    for (enum rom rom = 0; rom < ROM_COUNT; rom++) {
        struct rom_look look = rom_page_look(rom);

        fprintf(out, "    %s  (%s): display.rom = \"%s\"\n", look.row, look.words, rom_names[rom]);
    }
    fprintf(out, "\nThe setting is \"%s\".\n", rom_names[settings->rom]);
}

static void let_person_look(struct timebase *time, FILE *out)
{
    bool attended = isatty(STDIN_FILENO) && isatty(fileno(out));

    if (attended)
        fputs("\nPress Enter for the next page.", out);
    fflush(out);
    if (!attended)
        timebase_pause(time, UNATTENDED_PAGE_TIME);
    for (int key = 0; attended && key != '\n' && key != EOF;)
        key = getchar();
}

static int show_pages(const struct panel_settings *settings, struct bus *bus, FILE *out)
{
    CLEANUP(driver_freep) struct driver *driver = driver_new(settings, bus, clock_now());

    if (!driver)
        return -ENOMEM;
    show_ruler(driver, settings->size, out);
    let_person_look(bus->time, out);
    show_rom_page(driver, settings, out);
    return bus->error;
}

int self_test_run(const struct panel_settings *settings, FILE *out)
{
    static const char *const conclusions[] = {
        [FOUND_WORKING] = "No fault was found.",
        [FOUND_UNREADABLE] =
            "Nothing could be read back, so only the glass tells whether it works.",
        [FOUND_FAULTY] = "A fault was found: see above.",
    };
    struct panel_settings cautious = *settings;
    struct timebase time = {0};
    CLEANUP(bus_closep) struct bus *bus = NULL;
    struct problem problem;
    enum finding found;

    /* A module that is slower than its preset, in its pulses too, should be measured and not
     * misjudged. */
    cautious.timing = module_slowest_timing();
    int result = unit_open_bus(&bus, &cautious, &time, &problem);
    if (result < 0) {
        fprintf(out, "FAULT  %s\n", problem.detail);
        return result;
    }
    if (settings->wiring.kind == BUS_SIM)
        fputs("note   the panel is simulated: sudo lcdd --setup finds a real one\n", out);
    if (settings->wiring.kind == BUS_I2C && !test_address(&settings->wiring.i2c, out))
        return -ENXIO;
    found = test_controllers(&cautious, &settings->timing, bus, out);
    fflush(out);
    if (show_pages(&cautious, bus, out) < 0)
        found = FOUND_FAULTY;
    fprintf(out, "\n%s\n", conclusions[found]);
    return found == FOUND_FAULTY ? -EIO : 0;
}

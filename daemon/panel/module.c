#include "panel/module.h"

#include "base/macro.h"

const char *const module_names[] = {"LC0821", "HY-2002A", "BC0801A", "EDM1602-03", NULL};

/* Instruction times are for the slowest clock. The HY-2002A gives them at 160 kHz. The others' are
 * nominal, at 270 kHz, and are stretched to the 190 kHz that such an RC oscillator may run at. */
static const struct module presets[] = {
    {"LC0821", {8, 2}, ROM_A00, {500, 230, 40, 80, 120, 62, 2175}, false},
    {"HY-2002A", {20, 2}, ROM_A00, {500, 220, 40, 60, 120, 120, 4900}, true},
    {"BC0801A", {8, 1}, ROM_A00, {1200, 140, 0, 40, 100, 53, 2160}, false},
    {"EDM1602-03", {16, 2}, ROM_A00, {1000, 450, 140, 195, 320, 53, 2160}, false},
};

const struct module *module_preset(unsigned index)
{
    return &presets[index];
}

struct module_timing module_slowest_timing(void)
{
    struct module_timing slowest = {0};

    for (size_t i = 0; i < ARRAY_SIZE(presets); i++) {
        const struct module_timing *timing = &presets[i].timing;

        slowest.cycle_ns = MAX(slowest.cycle_ns, timing->cycle_ns);
        slowest.pulse_ns = MAX(slowest.pulse_ns, timing->pulse_ns);
        slowest.address_setup_ns = MAX(slowest.address_setup_ns, timing->address_setup_ns);
        slowest.data_setup_ns = MAX(slowest.data_setup_ns, timing->data_setup_ns);
        slowest.read_delay_ns = MAX(slowest.read_delay_ns, timing->read_delay_ns);
        slowest.instruction_us = MAX(slowest.instruction_us, timing->instruction_us);
        slowest.clear_us = MAX(slowest.clear_us, timing->clear_us);
    }
    return slowest;
}

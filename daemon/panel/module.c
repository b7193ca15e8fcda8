#include "panel/module.h"

#include "base/macro.h"

const char *const controller_names[] = {"hd44780", "aip31068", "st7032", "ws0010", NULL};

const char *const module_names[] = {"LC0821",     "HY-2002A",        "BC0801A",
                                    "EDM1602-03", "WEH001602",       "adafruit-plate",
                                    "grove-lcd",  "dfrobot-gravity", "waveshare-lcd1602",
                                    "AQM0802",    "AQM1602",         NULL};

/* Instruction times are for the slowest clock. The HY-2002A gives them at 160 kHz. The others' are
 * nominal, at 270 kHz, and are stretched to the 190 kHz that such an RC oscillator may run at. */
#define NATIVE_TIMING .timing = {.instruction_us = 62, .clear_us = 2000}
/* The slowest figure of each kind among the HD44780 presets. */
#define SLOWEST_TIMING .timing = {{1200, 450, 140, 195, 320}, 120, 4900}

#define HD44780 .rom = ROM_A00, SLOWEST_TIMING
#define AIP31068 .rom = ROM_A00, NATIVE_TIMING, .controller = CONTROLLER_AIP31068
/* Its ROM has A00's letters and katakana, but other symbols. */
#define ST7032 .rom = ROM_ASCII, NATIVE_TIMING, .controller = CONTROLLER_ST7032
#define WS0010                                                                                     \
    .rom = ROM_A00, .timing = {{500, 250, 20, 40, 180}, 50, 6200}, .controller = CONTROLLER_WS0010

#define LIGHT(chip) (1U << LIGHT_##chip)

static const struct product plate = {"Adafruit's LCD plate with five keys, or a clone",
                                     EXPANDER_PLATE, 0x20, 0};
static const struct product grove = {"Seeed's Grove 16x2 LCD", EXPANDER_NONE, NATIVE_ADDRESS,
                                     LIGHT(SGM31323) | LIGHT(PCA9633_AT_62)};
static const struct product gravity = {"DFRobot's Gravity LCD1602", EXPANDER_NONE, NATIVE_ADDRESS,
                                       LIGHT(SGM31323) | LIGHT(PCA9633_AT_60) |
                                           LIGHT(SN3193_10_MA) | LIGHT(DFROBOT_2D)};
static const struct product waveshare = {"Waveshare's LCD1602 I2C or RGB module", EXPANDER_NONE,
                                         NATIVE_ADDRESS,
                                         LIGHT(PCA9633_AT_60) | LIGHT(SN3193_42_MA)};
static const struct product aqm0802 = {"The small 8x2 from Akizuki and others", EXPANDER_NONE,
                                       NATIVE_ADDRESS, 0};
static const struct product aqm1602 = {"The 16x2 from Akizuki and others", EXPANDER_NONE,
                                       NATIVE_ADDRESS, 0};

static const struct module presets[] = {
    {"LC0821", {8, 2}, .rom = ROM_A00, .timing = {{500, 230, 40, 80, 120}, 62, 2175}},
    {"HY-2002A",
     {20, 2},
     .rom = ROM_A00,
     .timing = {{500, 220, 40, 60, 120}, 120, 4900},
     .ignores_early_rise = true},
    {"BC0801A", {8, 1}, .rom = ROM_A00, .timing = {{1200, 140, 0, 40, 100}, 53, 2160}},
    {"EDM1602-03", {16, 2}, .rom = ROM_A00, .timing = {{1000, 450, 140, 195, 320}, 53, 2160}},
    {"WEH001602", {16, 2}, WS0010},
    {"adafruit-plate", {16, 2}, HD44780, .product = &plate},
    {"grove-lcd", {16, 2}, AIP31068, .product = &grove},
    {"dfrobot-gravity", {16, 2}, AIP31068, .product = &gravity},
    {"waveshare-lcd1602", {16, 2}, AIP31068, .product = &waveshare},
    {"AQM0802", {8, 2}, ST7032, .product = &aqm0802},
    {"AQM1602", {16, 2}, ST7032, .product = &aqm1602},
};
_Static_assert(ARRAY_SIZE(presets) + 1 == ARRAY_SIZE(module_names), "a name for each preset");

const struct module *module_preset(unsigned index)
{
    return &presets[index];
}

struct module module_with_controller(enum controller_kind controller)
{
    static const struct module unnamed[] = {
        [CONTROLLER_HD44780] = {HD44780},
        [CONTROLLER_AIP31068] = {AIP31068},
        [CONTROLLER_ST7032] = {ST7032},
        [CONTROLLER_WS0010] = {WS0010},
    };

    return unnamed[controller];
}

struct module_timing module_slowest_timing(void)
{
    return module_with_controller(CONTROLLER_HD44780).timing;
}

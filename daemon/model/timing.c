#include "model/timing.h"

const char *const model_profile_names[MODEL_PROFILES] = {
    [MODEL_PROFILE_LC0821] = "LC0821",     [MODEL_PROFILE_HY_2002A] = "HY-2002A",
    [MODEL_PROFILE_BC0801A] = "BC0801A",   [MODEL_PROFILE_EDM1602_03] = "EDM1602-03",
    [MODEL_PROFILE_37US] = "37us",         [MODEL_PROFILE_120US] = "120us",
    [MODEL_PROFILE_AIP31068] = "aip31068", [MODEL_PROFILE_ST7032] = "st7032",
    [MODEL_PROFILE_WS0010] = "ws0010",
};

#define BUS(cycle, high, low, address_setup, data_setup, read_delay)                               \
    .cycle_ns = (cycle), .pulse_high_ns = (high), .pulse_low_ns = (low),                           \
    .address_setup_ns = (address_setup), .data_setup_ns = (data_setup), .hold_ns = 10,             \
    .read_delay_ns = (read_delay)

/* tADD is one and a half periods of the controller's clock. */
#define EXECUTION(instruction_us, data_us, clear_us, clock_khz)                                    \
    .instruction_ns = 1000 * (instruction_us), .data_ns = 1000 * (data_us),                        \
    .clear_ns = 1000 * (clear_us), .address_delay_ns = 1500000 / (clock_khz)

#define STRICTEST_BUS BUS(1200, 450, 230, 140, 195, 320)

const struct model_timing model_profiles[MODEL_PROFILES] = {
    [MODEL_PROFILE_LC0821] = {BUS(500, 230, 230, 40, 80, 120), EXECUTION(39, 43, 1530, 270)},
    [MODEL_PROFILE_HY_2002A] = {BUS(500, 220, 0, 40, 60, 120), EXECUTION(120, 120, 4900, 160),
                                .ignores_early_rise = true},
    [MODEL_PROFILE_BC0801A] = {BUS(1200, 140, 0, 0, 40, 100), EXECUTION(37, 37, 1520, 270)},
    /* Its datasheet gives only the clock: these are 37 us and 1.52 ms, times 270 / 190. */
    [MODEL_PROFILE_EDM1602_03] = {BUS(1000, 450, 0, 140, 195, 320), EXECUTION(53, 53, 2160, 190)},
    [MODEL_PROFILE_37US] = {STRICTEST_BUS, EXECUTION(37, 37, 1520, 270)},
    [MODEL_PROFILE_120US] = {STRICTEST_BUS, EXECUTION(120, 120, 4900, 160)},
    [MODEL_PROFILE_AIP31068] = {MODEL_AIP31068, EXECUTION(39, 43, 2000, 270)},
    [MODEL_PROFILE_ST7032] = {MODEL_ST7032, EXECUTION(30, 30, 1200, 380)},
    [MODEL_PROFILE_WS0010] = {MODEL_WS0010, BUS(500, 250, 0, 20, 40, 180),
                              EXECUTION(50, 50, 6200, 270)},
};

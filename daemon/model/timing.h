/* What a controller demands of its host, taken from the datasheets and not from the driver. */
#pragma once

#include "model/types.h"

enum model_controller { MODEL_HD44780, MODEL_AIP31068, MODEL_ST7032, MODEL_WS0010 };

struct model_timing {
    enum model_controller controller;
    uint32_t cycle_ns, pulse_high_ns, pulse_low_ns;
    uint32_t address_setup_ns, data_setup_ns, hold_ns, read_delay_ns;
    uint32_t instruction_ns, data_ns, clear_ns; /* how long the controller is busy */
    uint32_t address_delay_ns;                  /* tADD: from "ready" until the address moves */
    bool ignores_early_rise; /* it looks at its busy flag as E rises, and not as E falls */
};

enum model_profile {
    MODEL_PROFILE_LC0821,
    MODEL_PROFILE_HY_2002A, /* with its slow clock, 160 kHz, and deaf to E while busy */
    MODEL_PROFILE_BC0801A,
    MODEL_PROFILE_EDM1602_03, /* with its slowest clock, 190 kHz */
    MODEL_PROFILE_37US,       /* 270 kHz, and the strictest bus timing of the four modules */
    MODEL_PROFILE_120US,      /* 160 kHz, and the same bus timing */
    MODEL_PROFILE_AIP31068,   /* these three go by what other drivers wait for */
    MODEL_PROFILE_ST7032,
    MODEL_PROFILE_WS0010,
    MODEL_PROFILES
};

extern const char *const model_profile_names[MODEL_PROFILES]; /* "LC0821", ..., "37us", ... */
extern const struct model_timing model_profiles[MODEL_PROFILES];

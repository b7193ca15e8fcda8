/* Which signal is on which GPIO line or expander bit. */
#pragma once

#include "bus/wiring.h"
#include "config/table.h"

#define PINS_NONE                                                                                  \
    (struct pins)                                                                                  \
    {                                                                                              \
        .rs = LINE_NONE, .e = LINE_NONE, .rw = LINE_NONE, .e2 = LINE_NONE, .backlight = LINE_NONE  \
    }

/* Fills `data` and `data_count` of a struct pins. */
extern const struct setting_type type_data_pins;

/* Refuses a missing signal, and two signals on one pin. */
int pins_check(const struct pins *pins, struct problem *problem);

/* The key of the first signal on `pin`, or NULL. */
const char *pins_signal_on(const struct pins *pins, int pin);

enum backpack {
    BACKPACK_YWROBOT,
    BACKPACK_LCM1602,
    BACKPACK_MJKDZ,
    BACKPACK_LCDXIO,
    BACKPACK_ADAFRUIT
};
extern const char *const backpack_names[];

struct pins backpack_pins(enum backpack backpack);

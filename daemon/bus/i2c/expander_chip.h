/* What differs between the chips that a module can hang on. Each has a file of its own. */
#pragma once

#include "bus/i2c/port.h"

struct expander_chip {
    int port_register; /* or NO_LEAD_BYTE */
    bool can_read;
    /* Sets the chip up and brings the pins to rest, from whatever state they are in. */
    void (*rest)(struct port *port);

    /* The rest may be left out. */
    void (*release)(struct port *port); /* for the next program; the pins stay as they are */
    void (*turn_data_pins)(struct port *port, bool inputs);
    void (*apply_colors)(struct port *port);
    unsigned (*read_keys)(struct port *port);
    const char *const *key_names;
};

extern const struct expander_chip pcf8574_chip, mcp23008_chip, plate_chip;

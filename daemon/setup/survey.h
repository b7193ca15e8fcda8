/* What answers at the addresses that panels have. No data byte is written. */
#pragma once

#include "bus/device.h"
#include "setup/dialog.h"

/* That of the controllers which speak I2C themselves. A read there can hang the bus until the power
 * is cut. It is also one of a PCF8574A's. */
enum { UNREADABLE_ADDRESS = 0x3E };

enum { MOST_SIGHTINGS = 32 };

struct sighting {
    char device[DEVICE_PATH_SIZE];
    unsigned address;
    bool is_sure; /* otherwise the adapter cannot ask without reading */
};

struct survey {
    struct sighting found[MOST_SIGHTINGS];
    unsigned count;
    bool is_partial; /* an adapter could not be opened */
};

/* Prints a line for each adapter, and advice where there is nothing. */
void survey_run(struct survey *survey, struct dialog *dialog);

/* What answers at the addresses that panels have. No data byte is written. */
#pragma once

#include "bus/device.h"
#include "setup/dialog.h"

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

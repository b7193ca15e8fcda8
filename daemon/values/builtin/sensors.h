/* Thermal zones and hwmon devices. `root` is what comes before /sys: "", except in tests.
 *
 * A name may come from the network, so it is only compared with those that the kernel lists, and
 * never becomes part of a path. */
#pragma once

#include "values/reading.h"

/* Of a thermal zone or a hwmon device; with "", of the processor. */
struct reading sensors_temperature(const char *root, const char *name);

/* Whether `argument` has the form "nct6775:fan1". */
bool sensors_is_input(const char *argument);
struct reading sensors_input(const char *root, const char *argument);

/* The path of the file in which a Raspberry Pi reports low voltage, as a new string; or NULL. */
char *sensors_undervoltage_file(const char *root);

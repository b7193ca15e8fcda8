/* The systemd units that have failed. */
#pragma once

#include "values/reading.h"

/* Gives their number, or their sorted names. It blocks on the system bus, so call it on a
 * thread. */
struct reading failed_units_read(bool as_names);

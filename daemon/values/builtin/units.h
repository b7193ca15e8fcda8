/* The systemd units that have failed. */
#pragma once

#include "values/reading.h"

/* Their number, or their names in order. It waits for the system bus, so it is for a thread. */
struct figure units_failed(bool as_names);

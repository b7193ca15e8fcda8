/* The health of md arrays and ZFS pools. */
#pragma once

#include "values/reading.h"

/* "ok", "degraded" or a rebuild's progress: of the array or pool `name`, or with "" the worst of
 * all. `root` is what comes before /sys and /proc: "", except in tests. */
struct reading raid_health(const char *root, const char *name);

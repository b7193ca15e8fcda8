/* `lcdd --setup`: from a panel that is plugged in to text on it, and settings in the file. */
#pragma once

#include "base/problem.h"

/* With a NULL `path` it is the system's file, and the service is stopped and started as needed. */
int setup_run(const char *path, bool takes_defaults, struct problem *problem);

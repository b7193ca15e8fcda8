/* The tests of `lcdd --self-test` that read from a controller. */
#pragma once

#include <stdio.h>

#include "panel/hd44780/controller.h"

/* From best to worst. */
enum finding { FOUND_WORKING, FOUND_UNREADABLE, FOUND_FAULTY };

/* Tests the data lines, the busy flag, the RAM and the instruction time, and reports each to `out`.
 * The controller must have had its reset, and loses its contents. */
enum finding diagnose(struct controller *controller, const struct module_timing *allowed,
                      FILE *out);

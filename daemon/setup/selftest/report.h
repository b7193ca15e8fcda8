/* `lcdd --self-test --report`: measurements of a real module, for questions that no model can
 * settle. */
#pragma once

#include "config/settings.h"

/* Prints one block on standard output, and asks its questions on standard error. Of the
 * configuration, the block has only the panel's wiring. Returns 0 unless a fault was found. */
int report_run(const struct settings *settings);

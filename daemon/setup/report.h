/* `lcdd --self-test --report`: what one owner's module can settle, and no model can. */
#pragma once

#include "config/settings.h"

/* Prints one block on standard output, and asks its questions on standard error. It holds nothing
 * of the file but how the panel is wired. Returns 0 unless a fault was found. */
int report_run(const struct settings *settings);

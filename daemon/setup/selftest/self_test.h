/* `lcdd --self-test`, for the user who sees a row of black boxes. */
#pragma once

#include <stdio.h>

#include "panel/panel.h"

/* Tests what can be tested, reports to `out`, and shows the test pages. Returns 0 unless a fault
 * was found. */
int self_test_run(const struct panel_settings *settings, FILE *out);

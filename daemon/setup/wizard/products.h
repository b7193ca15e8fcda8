/* Modules that are sold with an I2C interface of their own. */
#pragma once

#include "setup/dialog.h"
#include "setup/wizard/test_panel.h"

/* Asks which product is at NATIVE_ADDRESS, since that cannot be detected. Nothing is written. If it
 * is an ordinary backpack, the draft stays write-only. */
int products_ask_native(struct draft *draft, struct dialog *dialog);

/* Sets the draft to Adafruit's plate. */
void products_use_plate(struct draft *draft);

/* The same board is sold with one colour and with three. Finds out which, where it matters. */
int products_ask_colors(struct draft *draft, struct test_panel *test, struct dialog *dialog);

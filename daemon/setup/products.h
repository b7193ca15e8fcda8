/* Modules that are sold with an I2C interface of their own. */
#pragma once

#include "setup/dialog.h"
#include "setup/trial.h"

/* Asks what is at NATIVE_ADDRESS, which nothing else can tell. Nothing is written. The draft gets
 * the product, or stays a backpack's that is never read. */
int products_ask_native(struct draft *draft, struct dialog *dialog);

/* Makes the draft one of Adafruit's plate. */
void products_use_plate(struct draft *draft);

/* The same board is sold with one colour and with three. Finds out which, where it matters. */
int products_ask_colors(struct draft *draft, struct trial *trial, struct dialog *dialog);

/* The questions about a module on GPIO lines. Nothing here drives a pin. */
#pragma once

#include "setup/dialog.h"
#include "setup/wizard/draft.h"

/* Lists the chips, and puts the chosen one's label into draft->device. */
int gpio_wires_ask_chip(struct draft *draft, struct dialog *dialog);

/* Offers the manual's wiring, or else asks for each line. The size must be known. */
int gpio_wires_ask_lines(struct draft *draft, struct dialog *dialog);

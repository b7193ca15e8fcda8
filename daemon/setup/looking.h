/* What only a person's eyes can tell: the size, the contrast, the light and the ROM. */
#pragma once

#include "setup/dialog.h"
#include "setup/trial.h"

int looking_ask_size(struct draft *draft, struct dialog *dialog);

/* Shows the ruler, and advises and changes the draft until that is seen. The trial runs on. */
int looking_at_ruler(struct draft *draft, struct trial *trial, struct dialog *dialog);

/* Turns the backlight's polarity round, if that lights it. */
int looking_at_light(struct draft *draft, struct trial *trial, struct dialog *dialog);

/* While the ROM page shows: returns the ROM that is seen. */
int looking_ask_rom(struct dialog *dialog, int usual);

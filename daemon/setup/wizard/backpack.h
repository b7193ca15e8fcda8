/* Finds out which expander a backpack has, and how its pins are mapped. Every function here writes
 * to the device. */
#pragma once

#include "setup/dialog.h"
#include "setup/wizard/test_panel.h"

/* Sets draft->has_registers. */
int backpack_find_chip(struct draft *draft, struct problem *problem);

/* Tries the plate and each known map until the module answers. If it never does, the draft gets the
 * commonest one, as a guess. */
int backpack_find_map(struct draft *draft, struct test_panel *test, struct dialog *dialog);

/* Moves the guess on to the next pin map. Returns false if that wraps around to the first. */
bool backpack_guess_again(struct draft *draft);

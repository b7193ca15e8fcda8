/* Finds out which expander a backpack has, and which of its pins goes where. All of it writes. */
#pragma once

#include "setup/dialog.h"
#include "setup/trial.h"

/* Sets draft->has_registers. */
int backpack_find_chip(struct draft *draft, struct problem *problem);

/* Tries the plate and each known map until the module answers. If it never does, the draft gets the
 * commonest one, as a guess. */
int backpack_find_map(struct draft *draft, struct trial *trial, struct dialog *dialog);

/* Moves a guess on to the next map. False when that is the first one again. */
bool backpack_guess_again(struct draft *draft);

/* Lists the ways in which the panel may be connected, for the user to choose from. */
#pragma once

#include "setup/dialog.h"
#include "setup/wizard/draft.h"

enum connection_kind {
    CONNECTION_BACKPACK,     /* the draft has its adapter and address */
    CONNECTION_GPIO,         /* the draft has nothing yet */
    CONNECTION_IMPORTED,     /* the draft has LCDd's wiring */
    CONNECTION_THROUGH_LCDD, /* the draft has LCDd's address */
};

/* Scans the adapters, reads LCDd's file, and asks. Returns an enum connection_kind. */
int wiring_choice_ask(struct draft *draft, struct dialog *dialog);

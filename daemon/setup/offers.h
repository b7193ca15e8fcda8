/* The ways in which the panel may be connected, for the person to choose from. */
#pragma once

#include "setup/dialog.h"
#include "setup/draft.h"

enum route {
    ROUTE_BACKPACK,     /* the draft has its adapter and address */
    ROUTE_GPIO,         /* the draft has nothing yet */
    ROUTE_IMPORTED,     /* the draft has LCDd's wiring */
    ROUTE_THROUGH_LCDD, /* the draft has LCDd's address */
};

/* Looks at the adapters and at LCDd's file, and asks. Returns an enum route. */
int offers_choose(struct draft *draft, struct dialog *dialog);

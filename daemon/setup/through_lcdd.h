/* A panel that LCDd goes on driving. Its wiring and its ROM are LCDd's business. */
#pragma once

#include "setup/dialog.h"
#include "setup/trial.h"

/* Takes the size from LCDd's greeting, and shows the ruler. Returns 0 if the draft is to be saved.
 */
int through_lcdd_try(struct draft *draft, struct trial *trial, struct dialog *dialog);

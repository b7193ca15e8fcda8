/* The checks for which the user must look at the glass: the size, the contrast and the light. */
#pragma once

#include "setup/dialog.h"
#include "setup/wizard/test_panel.h"

int visual_check_ask_size(struct draft *draft, struct dialog *dialog);

/* Shows the ruler, and gives advice and changes the draft until the user sees it right. The test
 * panel stays open. */
int visual_check_ruler(struct draft *draft, struct test_panel *test, struct dialog *dialog);

/* Inverts the backlight's polarity, if that lights it. */
int visual_check_light(struct draft *draft, struct test_panel *test, struct dialog *dialog);

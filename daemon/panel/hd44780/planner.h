/* Plans the fewest instructions that take a controller from what it holds to a new image. Pure.
 *
 * It compares three ways: writing in place, and a display shift left or right followed by writes. A
 * shift is allowed only if rows that do not scroll stay still, and each place shows either its old
 * or its new content throughout. There is one exception. On a panel that shows a whole DDRAM line,
 * the character that wraps around at the end of a scrolling row shows until the next write. */
#pragma once

#include "panel/hd44780/shadow.h"

/* When to send Return Home. The display shift cannot be read back, so that is the only way to be
 * sure of it. */
enum homing {
    HOME_NEVER,
    HOME_AT_PAGE_TURN, /* when all the text changes anyway, so that still pages lie unshifted */
    HOME_IN_PASSING,   /* now, and then shift back if that is less visible */
    HOME_TO_STAY,      /* now */
};

/* Fills in `plan`, and brings `shadow` to the state after it. */
void plan_update(struct plan *plan, struct shadow *shadow, const struct image *image,
                 enum homing homing);

/* How many places would briefly show something else if what is on the glass were moved to a shift
 * of zero. None, if it can be copied there off-screen first. */
unsigned plan_homing_exposure(const struct shadow *shadow);

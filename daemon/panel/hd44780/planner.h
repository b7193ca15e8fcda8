/* From what a controller holds and an image, the fewest instructions that show the image. Pure.
 *
 * It prices writing in place against a display shift each way. A shift is an option only if it
 * leaves still rows still, with each place showing its old or its new content throughout. The one
 * exception is the end of a moving row on a panel that shows a whole ring: there the character
 * that wraps around shows until the next write. */
#pragma once

#include "panel/hd44780/shadow.h"

/* The shift cannot be read back, and only Return Home sets it. */
enum homing {
    HOME_NEVER,
    HOME_AT_PAGE_TURN, /* when all the text changes anyway, so that still pages lie unshifted */
    HOME_IN_PASSING,   /* now, and then shift back if that disturbs the glass for less time */
    HOME_TO_STAY,      /* now */
};

/* Fills in `plan`, and brings `shadow` to the state after it. */
void plan_update(struct plan *plan, struct shadow *shadow, const struct image *image,
                 enum homing homing);

/* How many places would briefly show something else if what is on the glass were moved to a shift
 * of zero. None, if it can be copied there off-screen first. */
unsigned plan_homing_exposure(const struct shadow *shadow);

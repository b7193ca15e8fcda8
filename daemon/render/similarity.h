/* Decides whether a scrolling line has changed enough to start again from its beginning. */
#pragma once

#include "render/cells.h"

/* True when most four-letter sequences of `line`, or of one of its long values, were not in
 * `before`. Only letters are compared, so changing numbers, clocks and bars never count. */
bool similarity_is_low(const struct cells *before, const struct cells *line);

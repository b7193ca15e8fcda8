/* Whether a line is news to someone who has read part of it, or much the same as before. */
#pragma once

#include "render/cells.h"

/* True when most of the words of `line`, or of one of its values, were not in `before`. Only
 * letters count, so that readings, clocks and bars may change all they like. */
bool likeness_is_news(const struct cells *before, const struct cells *line);

/* A page at any moment of its turn, without playing it on the glass. */
#pragma once

#include "render/render.h"

/* The frame `elapsed` after a showing began, had the values always been as they are now. Times are
 * counted from that beginning. Returns -ENOMEM, or -E2BIG where getting that far would hold up
 * everything else. */
int render_preview(const struct layout *layout, const struct value_lookup *lookup, usec_t elapsed,
                   struct frame *frame, struct render_times *times);

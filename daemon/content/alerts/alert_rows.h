/* The rows of the page that alerts of one name share. They say what, and then where. */
#pragma once

#include "content/alerts/alert.h"

/* A page names no more than these, and counts the rest. */
enum { MOST_ALERTS_LISTED = 32 };

/* A page's `lines` for `count` alerts, of which `listed` has the first MOST_ALERTS_LISTED. NULL
 * without memory. */
json_t *alert_rows(const struct alert_report *const *listed, size_t count, struct size size);

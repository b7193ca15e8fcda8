/* Lays out the page of a group of alerts: their name first, and then where they fire. */
#pragma once

#include "content/alerts/alert.h"

/* A page names no more than these, and counts the rest. */
enum { MOST_ALERTS_LISTED = 32 };

/* Returns the `lines` of a page for `count` alerts, of which `listed` holds the first
 * MOST_ALERTS_LISTED. NULL without memory. */
json_t *alert_rows(const struct alert_report *const *listed, size_t count, struct size size);

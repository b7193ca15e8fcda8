/* Formats {time:FORMAT}. The format may come from the network, so it is never passed to strftime()
 * whole. Only single conversions from a fixed list are, and anything else is copied as text. */
#pragma once

#include <locale.h>
#include <stddef.h>

#include "base/clock.h"

/* Writes the local time at `wall`, and returns how long that text stays right. With no `locale` it
 * is in English. */
usec_t time_format(char *text, size_t size, const char *format, usec_t wall, locale_t locale);

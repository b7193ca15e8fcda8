/* {time:FORMAT}. The format may come from the network, so it never reaches strftime(): only single
 * conversions from a fixed list do, and anything else stays as it is written. */
#pragma once

#include <locale.h>
#include <stddef.h>

#include "base/clock.h"

/* Writes the local time at `wall`, and returns how long that text holds. With no `locale` it is
 * English. */
usec_t time_format(char *text, size_t size, const char *format, usec_t wall, locale_t locale);

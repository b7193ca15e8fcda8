/* A length of time as text: "60", "90s", "10 min", "1h30m", "2d". */
#pragma once

#include "base/clock.h"

/* Returns the time in multiples of `unit`, or NAN. A bare number is taken to be in that unit
 * already. "1h30" is refused, because the 30 has no clear unit. */
double timespan_parse(const char *text, usec_t unit);

/* Examples of valid times, for an error message. */
static inline const char *timespan_examples(usec_t unit)
{
    return unit == USEC_PER_SEC ? "\"90s\", \"10m\", \"1h30m\"" : "\"250ms\", \"0.5s\"";
}

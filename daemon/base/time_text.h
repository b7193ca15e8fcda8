/* A length of time as text: "60", "90s", "10 min", "1h30m", "2d". */
#pragma once

#include "base/clock.h"

/* The time in units of `unit`, which is also that of a bare number; or NAN. "1h30" is none, since
 * its 30 may be meant as minutes. */
double time_text_read(const char *text, usec_t unit);

/* For a message about a time in units of `unit`. */
static inline const char *time_text_examples(usec_t unit)
{
    return unit == USEC_PER_SEC ? "\"90s\", \"10m\", \"1h30m\"" : "\"250ms\", \"0.5s\"";
}

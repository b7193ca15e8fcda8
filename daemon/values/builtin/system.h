/* The system's figures, each read when it is asked for and its last sample is too old. */
#pragma once

#include <systemd/sd-event.h>

#include "base/clock.h"
#include "values/observer.h"
#include "values/reading.h"

struct system;

int system_new(struct system **system, sd_event *loop, struct observer observer);
void system_free(struct system *system);

/* The figure of a placeholder, or NULL when it names none or too many are in use. `*due` is when
 * to ask again. One that may block is the last known, until the observer hears of the next. */
const struct figure *system_get(struct system *system, const char *name, usec_t now, usec_t *due);

/* Whether what system_get() last gave is only a stand-in for a reading that is under way. */
bool system_is_awaited(const struct system *system, const char *name);

/* Whether the figure sums up the past, and so is right only if it is followed. */
bool system_remembers(const char *name);

/* While a figure is followed it is sampled steadily, asked for or not. Ignores other names. */
void system_follow(struct system *system, const char *name, bool follow);

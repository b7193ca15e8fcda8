/* Makes the glass equal an image, and keeps it so. It has no thread and no schedule of its own:
 * the caller passes the time, and calls driver_check() when that is due.
 *
 * The shift and the modes cannot be read back, so every check asserts them again, in a way that
 * changes nothing on a healthy panel. RAM is read back where that is cheap and otherwise rewritten.
 * A module that gives no answer is still written to, so the text is right wherever it can be. */
#pragma once

#include "bus/bus.h"
#include "panel/status.h"

struct driver;

/* Brings the pins to rest. The time that a module needs after power-on runs from here.
 * `settings` and `bus` must outlive the driver. NULL: no memory. */
struct driver *driver_new(const struct panel_settings *settings, struct bus *bus);
void driver_free(struct driver *driver);

/* Waits for the rest of that time, and resets and clears the module. Call it before what follows.
 * `coming` is what driver_show() will be given next, or NULL; its text may then show sooner. */
void driver_start(struct driver *driver, const struct image *coming, usec_t now);

/* Where reads are cheap, it makes sure that the update arrived, and otherwise repairs at once. */
void driver_show(struct driver *driver, const struct image *image, usec_t now);

/* A bit for each of the bus's key_names that has gone down since the last call. */
unsigned driver_poll_keys(struct driver *driver, usec_t now);

/* It may change with each call that takes `now`. USEC_NEVER when no check is needed. */
usec_t driver_check_due(const struct driver *driver);
void driver_check(struct driver *driver, usec_t now);

/* Fills in all but the latency counters. */
void driver_get_status(const struct driver *driver, struct panel_status *status);

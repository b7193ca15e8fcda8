/* The driver of the HD44780 and its relatives.
 *
 * The shift and the modes cannot be read back, so every check sets them again, in a way that
 * changes nothing on a healthy panel. RAM is read back where that is cheap and otherwise rewritten.
 * A module that gives no answer is still written to, so the text is right wherever it can be. */
#pragma once

#include "bus/bus.h"
#include "panel/driver.h"

extern const struct driver_ops hd44780_driver;

/* A driver on a bus that the caller has opened and will close, for --self-test and the tests. It
 * brings the pins to rest, and the module's power-on delay counts from here. `settings` and `bus`
 * must outlive it. NULL without memory. */
struct driver *hd44780_new(const struct panel_settings *settings, struct bus *bus);

/* The test's side of the board. tests/e2e/support/mockup.py calls these through ctypes. */
#pragma once

#include "board.h"

/* Makes the board in `folder`, with its module powered on and no device present yet. */
EXPORT struct board *mockup_create(const char *folder, const struct setup *setup);
EXPORT void mockup_close(struct board *board);

/* The value of a name for struct setup's profile, or -1. */
EXPORT int mockup_profile(const char *name);

/* Takes the names of model/lcd.h and model/backpack.h. False if there is no such fault. */
EXPORT bool mockup_inject(struct board *board, const char *fault, unsigned target, unsigned value);

/* A negative number removes the device. Either way, what was open of it is dead. */
EXPORT void mockup_plug(struct board *board, enum device device, int number);
EXPORT void mockup_deny(struct board *board, enum device device, bool denied);

/* Gives a line of the wired chip to a holder outside the test, or with NULL takes it back. */
EXPORT void mockup_hold(struct board *board, unsigned offset, const char *consumer);

/* Drives a line from outside, or lets it go if `level` is negative. A `bounce` is too short to
 * pass the kernel's debouncing. */
EXPORT void mockup_force(struct board *board, unsigned offset, int level, bool bounce);

/* For the test to read and write. */
EXPORT struct i2c_address *mockup_address(struct board *board, enum device adapter,
                                          unsigned address);

/* The plate's keys that are down: a bit for each of its pins. */
EXPORT void mockup_hold_keys(struct board *board, unsigned keys);

EXPORT void mockup_kill_at(struct board *board, unsigned pin_changes);
EXPORT void mockup_reset_counts(struct board *board);

/* These two write JSON and return its length. An entry that has left the trace gives zero. */
EXPORT size_t mockup_describe(struct board *board, char *json, size_t size);
EXPORT size_t mockup_describe_change(struct board *board, unsigned number, char *json, size_t size);

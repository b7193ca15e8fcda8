/* Makes a light in sysfs follow the backlight. The loop never waits for it: one write at a time
 * runs as a job, the newest setting wins, and a write that fails is tried again. */
#pragma once

#include <systemd/sd-event.h>

#include "panel/light/sysfs_light.h"

struct dimmer;

/* Leaves `*dimmer` NULL when the settings name no device; the other calls take that too. It copies
 * `settings`, and calls `on_lamp` when the answer of dimmer_lamp() has changed. */
int dimmer_new(struct dimmer **dimmer, sd_event *loop, const struct dimmer_settings *settings,
               void (*on_lamp)(void *context), void *context);

/* Waits briefly for the last setting to be written. For use at exit, before dimmer_free(). */
void dimmer_finish(struct dimmer *dimmer);
void dimmer_free(struct dimmer *dimmer);

bool dimmer_has_settings(const struct dimmer *dimmer, const struct dimmer_settings *settings);

/* `lighting` need not be fitted to the lamp. */
void dimmer_set(struct dimmer *dimmer, const struct lighting *lighting, bool lit);

/* What the device could do when it was last written. */
struct lamp dimmer_lamp(const struct dimmer *dimmer);

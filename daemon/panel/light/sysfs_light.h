/* A light in sysfs: a PWM channel, an LED or a backlight device. Any access may block. */
#pragma once

#include "panel/light/lighting.h"

struct dimmer_settings {
    char *device;    /* an absolute path, which may have wildcards; NULL for none */
    bool active_low; /* the light is on while a PWM's output is low */
};

/* Finds the device, sets it up if it needs that, and gives it the nearest light that it can show.
 * It keeps nothing between calls, so a device that comes back is set up again. */
int sysfs_light_set(const struct dimmer_settings *settings, struct lighting lighting, bool lit,
                    struct lamp *lamp, struct problem *problem);

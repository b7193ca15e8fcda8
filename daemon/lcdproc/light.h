/* What a client, or one of its screens, wants of the backlight. Zeroed, it wants nothing. */
#pragma once

#include "lcdproc/ticks.h"

struct light {
    enum { LIGHT_OPEN, LIGHT_ON, LIGHT_OFF } level;
    enum { LIGHT_STEADY, LIGHT_BLINK, LIGHT_FLASH } effect;
};

/* Takes on, off, toggle, blink, flash or open. False for any other word. */
bool light_set(struct light *light, const char *word);

/* The client's wish comes before its screen's. */
bool light_is_lit(struct light client, struct light screen, struct ticks *ticks);

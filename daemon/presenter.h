/* Carries the content to the panel. When something has changed, or the last frame is due to change,
 * it composes a frame, fits it to the panel, and hands it over if it differs from the last. */
#pragma once

#include "api/api.h"
#include "panel/light/dimmer.h"

struct presenter {
    struct api *api;
    sd_event_source *soon, *timer;
    struct dimmer *dimmer; /* or NULL */
    bool draws_in_terminal;
    bool lists_changed, alerts_changed;
    struct switches switches;
    usec_t requested_at;
};

int presenter_init(struct presenter *presenter, sd_event *loop, struct api *api);
void presenter_clear(struct presenter *presenter);

/* Starts, changes or ends the use of a light in sysfs. */
int presenter_set_dimmer(struct presenter *presenter, const struct dimmer_settings *settings);

/* Call this when the abilities of the panel's light may have changed. */
void presenter_follow_lamp(struct presenter *presenter);

/* Composes a frame without waiting for the loop. */
void presenter_show_now(struct presenter *presenter);

/* Takes note of a change to the content. The frame follows before the next request is read. */
void presenter_note_change(struct presenter *presenter, unsigned changed);

void presenter_show_farewell(struct presenter *presenter, const char *text);

/* A panel of any kind: it makes the glass equal the newest image, and keeps it so. */
#pragma once

#include <systemd/sd-event.h>

#include "base/problem.h"
#include "panel/status.h"

struct panel;

/* It fails when the chip or adapter cannot be had; a module that does not answer is only
 * PANEL_GONE. `loop` and `settings` must outlive the panel. */
int panel_open(struct panel **panel, sd_event *loop, const struct panel_settings *settings,
               struct problem *problem);

/* Resets the module, and returns when its health is known. The time that it needs after power-on
 * runs from panel_open(). An image that was left in between is the first thing on the glass. */
int panel_start(struct panel *panel, struct problem *problem);

/* Draws the last image, parks E and RW low and lets go of the bus. */
void panel_close(struct panel *panel);

struct repertoire panel_repertoire(const struct panel_settings *settings);

/* As image_fit(), to what this panel can show. */
void panel_fit(struct panel *panel, struct image *image, const struct frame *frame,
               const struct image *previous);

/* Leaves `image` in the mailbox, in place of one not yet drawn. Never waits for the bus.
 * `requested_at` is when the request that caused it arrived, or 0 when only time passed. */
void panel_show(struct panel *panel, const struct image *image, usec_t requested_at);

/* Calls `on_key` on the loop with the name of each key that is pressed on the panel itself. */
void panel_listen(struct panel *panel, void (*on_key)(void *context, const char *key),
                  void *context);

/* Some panels' keys must be asked for again and again, which is done only while it is `wanted`.
 * The list of their names ends with NULL, and is NULL for any other panel. */
const char *const *panel_polled_keys(const struct panel *panel);
void panel_poll_keys(struct panel *panel, bool wanted);

/* An eventfd, which the caller reads: the health, size, lamp or a repair count has changed. */
int panel_status_fd(const struct panel *panel);
void panel_get_status(struct panel *panel, struct panel_status *status);

/* For the watchdog: whether it has been inside one piece of work for over `limit`. */
bool panel_is_stuck(struct panel *panel, usec_t limit);

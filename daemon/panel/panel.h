/* A panel of any type, as the rest of lcdd uses it. It makes the glass equal the newest image, and
 * keeps it so. */
#pragma once

#include <systemd/sd-event.h>

#include "base/problem.h"
#include "panel/image.h"
#include "panel/status.h"

struct panel;

/* Fails if the GPIO chip or I2C adapter cannot be opened. A module that does not answer is no
 * failure, only PANEL_GONE. `loop` and `settings` must outlive the panel. */
int panel_open(struct panel **panel, sd_event *loop, const struct panel_settings *settings,
               struct problem *problem);

/* Resets the module, and returns once its health is known. Its power-on delay counts from
 * panel_open(). An image given to panel_show() in between is the first thing on the glass. */
int panel_start(struct panel *panel, struct problem *problem);

/* Draws the last image and releases the bus. */
void panel_close(struct panel *panel);

struct charset panel_charset(const struct panel_settings *settings);

/* As image_fit(), to what this panel can show. */
void panel_fit(struct panel *panel, struct image *image, const struct frame *frame,
               const struct image *previous);

/* Leaves `image` in the mailbox, in place of one not yet drawn. Never waits for the bus.
 * `requested_at` is when the request that caused it arrived, or 0 when only time passed. */
void panel_show(struct panel *panel, const struct image *image, usec_t requested_at);

/* Calls `on_key` on the loop with the name of each key that is pressed on the panel itself. */
void panel_listen(struct panel *panel, void (*on_key)(void *context, const char *key),
                  void *context);

/* Some panels' keys must be polled, which is done only while it is `wanted`. panel_polled_keys()
 * lists their names, ending with NULL, and returns NULL for any other panel. */
const char *const *panel_polled_keys(const struct panel *panel);
void panel_poll_keys(struct panel *panel, bool wanted);

/* An eventfd that becomes readable when the health, reason, size, lamp or a repair count changes.
 */
int panel_status_fd(const struct panel *panel);
void panel_get_status(struct panel *panel, struct panel_status *status);

/* For the watchdog: whether one call to the driver has taken longer than `limit`. */
bool panel_is_stuck(struct panel *panel, usec_t limit);

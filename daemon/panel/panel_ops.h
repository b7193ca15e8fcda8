/* What a panel implements. Its own struct starts with a struct panel. A panel on a bus does not
 * implement this itself: worker.c does, and calls its driver.h. */
#pragma once

#include "panel/panel.h"

/* Each does what the function of the same name in panel.h does. */
struct panel_ops {
    int (*start)(struct panel *panel, struct problem *problem); /* may be NULL */
    void (*fit)(struct panel *panel, struct image *image, const struct frame *frame,
                const struct image *previous);
    void (*show)(struct panel *panel, const struct image *image, usec_t requested_at);
    void (*get_status)(struct panel *panel, struct panel_status *status);
    bool (*is_stuck)(struct panel *panel, usec_t limit); /* NULL for one that runs on the loop */
    void (*close)(struct panel *panel);
    void (*poll_keys)(struct panel *panel, bool wanted); /* only with polled_keys */
};

struct panel {
    const struct panel_ops *ops;
    int status_fd; /* panel_open() makes it, and panel_close() closes it */
    void (*on_key)(void *context, const char *key); /* may be NULL */
    void *key_context;
    const char *const *polled_keys;
};

/* What a kind of panel implements. Its own struct starts with a struct panel. */
#pragma once

#include "panel/panel.h"

/* Each as its namesake in panel.h. */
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

/* Wakes the reader of panel_status_fd(), if the two differ in anything that it cares for. */
void panel_announce(const struct panel *panel, const struct panel_status *old,
                    const struct panel_status *fresh);

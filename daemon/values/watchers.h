/* Who wants to hear when a value changes. A change costs only those who watch its name. */
#pragma once

#include <sys/queue.h>

#include "values/demand.h"

/* Its owner keeps it in one place: zeroed, but for the first two. */
struct watcher {
    void (*on_change)(void *context);
    void *context;
    SLIST_HEAD(, watch_link) links;
    TAILQ_ENTRY(watcher) in_queue;
    bool is_queued;
};

struct watchers {
    struct demands names;
    TAILQ_HEAD(, watcher) queue; /* of those yet to be told */
};

void watchers_init(struct watchers *watchers);

/* With `is_read`, the name is handed to `release` again on removal. Returns 0 or -ENOMEM. */
int watchers_add(struct watchers *watchers, struct watcher *watcher, const char *name,
                 bool is_read);
void watchers_remove(struct watchers *watchers, struct watcher *watcher,
                     void (*release)(void *context, const char *name), void *context);

/* Queues those who watch `name`, with or without an argument. Returns whether there are any. */
bool watchers_note_change(struct watchers *watchers, const char *name);

void watchers_enqueue(struct watchers *watchers, struct watcher *watcher);

/* Tells each that is queued, once however many of its values changed. Returns false if it left some
 * for later, so as not to hold up the loop. */
bool watchers_tell(struct watchers *watchers);

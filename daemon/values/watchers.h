/* Callbacks for when a value changes. A change visits only the watchers of that name. */
#pragma once

#include <sys/queue.h>

#include "values/usage.h"

/* The owner sets `on_change` and `context`, zeroes the rest, and does not move it while in use. */
struct watcher {
    void (*on_change)(void *context);
    void *context;
    SLIST_HEAD(, watch_link) links;
    TAILQ_ENTRY(watcher) in_queue;
    bool is_queued;
};

struct watchers {
    struct usage_table names;
    TAILQ_HEAD(, watcher) queue; /* watchers whose callback is due */
};

void watchers_init(struct watchers *watchers);

/* Adds a watch. If `is_retained`, watchers_remove() will pass the name to its `release`. Returns 0
 * or -ENOMEM. */
int watchers_add(struct watchers *watchers, struct watcher *watcher, const char *name,
                 bool is_retained);
void watchers_remove(struct watchers *watchers, struct watcher *watcher,
                     void (*release)(void *context, const char *name), void *context);

/* Queues the watchers of `name` and of each "name:argument". Returns whether there are any. */
bool watchers_note_change(struct watchers *watchers, const char *name);

void watchers_enqueue(struct watchers *watchers, struct watcher *watcher);

/* Calls each queued watcher once, however many of its values changed. Returns false if it ran out
 * of time and left some for later, so as not to hold up the loop. */
bool watchers_run(struct watchers *watchers);

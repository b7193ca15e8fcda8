#include "values/watchers.h"

#include <errno.h>

#include "base/clock.h"
#include "base/macro.h"

#define TIME_SLICE (20 * USEC_PER_MSEC)

struct watch_link {
    struct watcher *watcher;
    struct usage *usage;
    bool is_retained;
    SLIST_ENTRY(watch_link) of_watcher;
    LIST_ENTRY(watch_link) of_usage;
};

void watchers_init(struct watchers *watchers)
{
    *watchers = (struct watchers){0};
    TAILQ_INIT(&watchers->queue);
}

int watchers_add(struct watchers *watchers, struct watcher *watcher, const char *name,
                 bool is_retained)
{
    struct watch_link *link = malloc(sizeof *link);
    struct usage *usage = link ? usage_add(&watchers->names, name, false) : NULL;

    if (!usage) {
        free(link);
        return -ENOMEM;
    }
    *link = (struct watch_link){watcher, usage, .is_retained = is_retained};
    SLIST_INSERT_HEAD(&watcher->links, link, of_watcher);
    LIST_INSERT_HEAD(&usage->watch_links, link, of_usage);
    return 0;
}

static void dequeue(struct watchers *watchers, struct watcher *watcher)
{
    if (watcher->is_queued)
        TAILQ_REMOVE(&watchers->queue, watcher, in_queue);
    watcher->is_queued = false;
}

void watchers_remove(struct watchers *watchers, struct watcher *watcher,
                     void (*release)(void *context, const char *name), void *context)
{
    while (!SLIST_EMPTY(&watcher->links)) {
        AUTO_FREE struct watch_link *link = SLIST_FIRST(&watcher->links);

        SLIST_REMOVE_HEAD(&watcher->links, of_watcher);
        LIST_REMOVE(link, of_usage);
        if (link->is_retained)
            release(context, link->usage->name);
        usage_remove(&watchers->names, link->usage->name, false);
    }
    dequeue(watchers, watcher);
}

void watchers_enqueue(struct watchers *watchers, struct watcher *watcher)
{
    if (!watcher->is_queued)
        TAILQ_INSERT_TAIL(&watchers->queue, watcher, in_queue);
    watcher->is_queued = true;
}

static void enqueue_all(struct watchers *watchers, const struct usage *usage)
{
    const struct watch_link *link;

    LIST_FOREACH (link, &usage->watch_links, of_usage)
        watchers_enqueue(watchers, link->watcher);
}

bool watchers_note_change(struct watchers *watchers, const char *name)
{
    const struct usage *usage = usage_find(&watchers->names, name), *child;

    if (!usage)
        return false;
    enqueue_all(watchers, usage);
    LIST_FOREACH (child, &usage->children, siblings)
        enqueue_all(watchers, child);
    return true;
}

bool watchers_run(struct watchers *watchers)
{
    usec_t deadline = TAILQ_EMPTY(&watchers->queue) ? 0 : clock_now() + TIME_SLICE;

    for (struct watcher *watcher; (watcher = TAILQ_FIRST(&watchers->queue));) {
        dequeue(watchers, watcher);
        watcher->on_change(watcher->context);
        if (clock_now() > deadline)
            break;
    }
    return TAILQ_EMPTY(&watchers->queue);
}

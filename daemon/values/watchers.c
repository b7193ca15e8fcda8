#include "values/watchers.h"

#include <errno.h>

#include "base/clock.h"
#include "base/macro.h"

#define LONGEST_TELLING (20 * USEC_PER_MSEC)

struct watch_link {
    struct watcher *watcher;
    struct demand *demand;
    bool is_read;
    SLIST_ENTRY(watch_link) of_watcher;
    LIST_ENTRY(watch_link) of_demand;
};

void watchers_init(struct watchers *watchers)
{
    *watchers = (struct watchers){0};
    TAILQ_INIT(&watchers->queue);
}

int watchers_add(struct watchers *watchers, struct watcher *watcher, const char *name, bool is_read)
{
    struct watch_link *link = malloc(sizeof *link);
    struct demand *demand = link ? demands_add(&watchers->names, name, false) : NULL;

    if (!demand) {
        free(link);
        return -ENOMEM;
    }
    *link = (struct watch_link){watcher, demand, .is_read = is_read};
    SLIST_INSERT_HEAD(&watcher->links, link, of_watcher);
    LIST_INSERT_HEAD(&demand->watch_links, link, of_demand);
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
        LIST_REMOVE(link, of_demand);
        if (link->is_read)
            release(context, link->demand->name);
        demands_remove(&watchers->names, link->demand->name, false);
    }
    dequeue(watchers, watcher);
}

void watchers_enqueue(struct watchers *watchers, struct watcher *watcher)
{
    if (!watcher->is_queued)
        TAILQ_INSERT_TAIL(&watchers->queue, watcher, in_queue);
    watcher->is_queued = true;
}

static void enqueue_all(struct watchers *watchers, const struct demand *demand)
{
    const struct watch_link *link;

    LIST_FOREACH (link, &demand->watch_links, of_demand)
        watchers_enqueue(watchers, link->watcher);
}

bool watchers_note_change(struct watchers *watchers, const char *name)
{
    const struct demand *demand = demands_find(&watchers->names, name), *with_argument;

    if (!demand)
        return false;
    enqueue_all(watchers, demand);
    LIST_FOREACH (with_argument, &demand->with_argument, siblings)
        enqueue_all(watchers, with_argument);
    return true;
}

bool watchers_tell(struct watchers *watchers)
{
    usec_t deadline = TAILQ_EMPTY(&watchers->queue) ? 0 : clock_now() + LONGEST_TELLING;

    for (struct watcher *watcher; (watcher = TAILQ_FIRST(&watchers->queue));) {
        dequeue(watchers, watcher);
        watcher->on_change(watcher->context);
        if (clock_now() > deadline)
            break;
    }
    return TAILQ_EMPTY(&watchers->queue);
}

#include "api/awaiting.h"

#include "api/routes.h"

/* One stays after its client has left, so the limit on connections does not bound them. */
enum { MOST_AWAITING = 16 };

struct awaiting {
    struct api *api;
    struct pending *pending;
    struct prefetch *fetch;
    LIST_ENTRY(awaiting) link;
};

static void finish(void *context)
{
    AUTO_FREE struct awaiting *awaiting = context;
    struct reply reply = {0};
    int r = routes_dispatch(awaiting->api, &awaiting->pending->request, &reply, NULL);

    if (r < 0)
        reply_refuse_errno(&reply, r);
    LIST_REMOVE(awaiting, link);
    prefetch_free(awaiting->fetch);
    pending_finish(awaiting->pending, &reply);
}

static bool is_full(const struct api *api)
{
    const struct awaiting *awaiting;
    size_t count = 0;

    LIST_FOREACH (awaiting, &api->awaiting, link)
        count++;
    return count >= MOST_AWAITING;
}

struct pending *awaiting_add(struct api *api, const struct request *request,
                             struct reply_handler handler, struct prefetch *fetch)
{
    struct awaiting *awaiting = is_full(api) ? NULL : malloc(sizeof *awaiting);
    struct pending *pending = awaiting ? pending_new(request, handler) : NULL;

    if (!pending) {
        free(awaiting);
        prefetch_free(fetch);
        return NULL;
    }
    *awaiting = (struct awaiting){api, pending, .fetch = fetch};
    LIST_INSERT_HEAD(&api->awaiting, awaiting, link);
    prefetch_when_done(fetch, finish, awaiting);
    return pending;
}

void awaiting_finish_all(struct api *api)
{
    for (struct awaiting *each = LIST_FIRST(&api->awaiting), *next; each; each = next) {
        next = LIST_NEXT(each, link);
        finish(each);
    }
}

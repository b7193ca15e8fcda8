#include "api/submit.h"

#include <errno.h>

#include "api/awaiting.h"
#include "api/routes.h"

/* MQTT waits for no reply, so nothing else bounds what a slow disk lets pile up. */
enum { MOST_PENDING_BYTES = QUOTA_CONTENT_BYTES };

/* Returns false where the request has to wait, which it does only with a `waiter`. */
static bool carry_out(struct api *api, const struct request *request, struct reply *reply,
                      const struct save_waiter *waiter)
{
    *reply = (struct reply){.status = 204};

    int r = routes_dispatch(api, request, reply, waiter);
    if (r < 0 && r != -EINPROGRESS)
        reply_refuse_errno(reply, r);
    return r != -EINPROGRESS;
}

void api_handle(struct api *api, const struct request *request, struct reply *reply)
{
    carry_out(api, request, reply, NULL);
}

static void finish_first(struct api *api, struct reply *reply)
{
    struct pending *first = STAILQ_FIRST(&api->pending);

    STAILQ_REMOVE_HEAD(&api->pending, link);
    api->pending_bytes -= first->bytes;
    pending_finish(first, reply);
}

/* The request is carried out afresh, since only that can make its reply. */
static bool on_saved(void *context, int result, const struct problem *problem)
{
    struct api *api = context;
    struct reply reply = {0};

    if (STAILQ_EMPTY(&api->pending))
        return false;
    if (result == 0) {
        api_handle(api, &STAILQ_FIRST(&api->pending)->request, &reply);
    } else {
        reply.problem = *problem;
        reply_refuse_errno(&reply, result);
    }

    bool was_made = reply.status < 400;
    finish_first(api, &reply);
    return was_made;
}

static void on_saver_free(void *context)
{
    struct api *api = context;
    const struct save_waiter waiter = {on_saved, on_saver_free, api};
    struct reply reply;

    while (!STAILQ_EMPTY(&api->pending) &&
           carry_out(api, &STAILQ_FIRST(&api->pending)->request, &reply, &waiter))
        finish_first(api, &reply);
}

static void refuse_as_busy(struct reply *reply, const char *cause)
{
    *reply = (struct reply){0};
    reply_refuse_errno(
        reply, problem_set(&reply->problem, EBUSY, NULL, "nothing was changed, since %s", cause));
}

static struct pending *enqueue(struct api *api, const struct request *request, struct reply *reply,
                               struct reply_handler handler)
{
    bool is_full = api->pending_bytes > MOST_PENDING_BYTES;
    struct pending *pending = is_full ? NULL : pending_new(request, handler);

    if (!pending) {
        refuse_as_busy(reply, "too many changes are waiting to be saved");
        return NULL;
    }
    if (STAILQ_EMPTY(&api->pending))
        STAILQ_INIT(&api->pending);
    STAILQ_INSERT_TAIL(&api->pending, pending, link);
    api->pending_bytes += pending->bytes;
    return pending;
}

static struct pending *await_values(struct api *api, const struct request *request,
                                    struct reply *reply, struct reply_handler handler)
{
    struct pending *pending = awaiting_add(api, request, handler, TAKE_PTR(reply->fetch));

    if (!pending)
        api_handle(api, request, reply);
    return pending;
}

struct pending *api_submit(struct api *api, const struct request *request, struct reply *reply,
                           struct reply_handler handler)
{
    const struct save_waiter waiter = {on_saved, on_saver_free, api};
    /* An HTTP client that cares for the order waits for each reply. A publisher cannot. */
    bool keeps_order =
        !request->is_http && !STAILQ_EMPTY(&api->pending) && request->body_size <= QUOTA_BODY_BYTES;

    if (!keeps_order && carry_out(api, request, reply, &waiter))
        return NULL;
    if (!keeps_order && reply->fetch)
        return await_values(api, request, reply, handler);
    *reply = (struct reply){.status = 202};
    return enqueue(api, request, reply, handler);
}

void api_refuse_pending(struct api *api)
{
    struct reply reply;

    awaiting_finish_all(api);
    while (!STAILQ_EMPTY(&api->pending)) {
        refuse_as_busy(&reply, "lcdd is stopping");
        finish_first(api, &reply);
    }
}

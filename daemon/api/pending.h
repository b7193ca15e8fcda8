/* A request whose reply comes later, with a copy of all that it carried. */
#pragma once

#include <sys/queue.h>

#include "api/request.h"

struct reply_handler {
    /* May take what `reply` holds. */
    void (*on_reply)(void *context, struct reply *reply);
    void *context;
};

struct pending {
    struct request request;
    struct reply_handler handler;
    size_t bytes;
    STAILQ_ENTRY(pending) link;
};

/* NULL without memory. */
struct pending *pending_new(const struct request *request, struct reply_handler handler);

/* For a client that has left. Its request is still carried out. */
static inline void pending_forget(struct pending *pending)
{
    if (pending)
        pending->handler.on_reply = NULL;
}

/* Hands over the reply, and frees both. */
void pending_finish(struct pending *pending, struct reply *reply);

/* The table of routes. */
#pragma once

#include "api/api.h"

/* Runs the request's route. Returns a negative errno, with the reply's problem filled in, if it is
 * refused. With a `waiter`, it may also return -EINPROGRESS: see request_queue.h. */
int routes_dispatch(struct api *api, const struct request *request, struct reply *reply,
                    const struct save_waiter *waiter);

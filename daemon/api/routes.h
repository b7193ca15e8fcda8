/* The table of routes. */
#pragma once

#include "api/api.h"

/* Returns a negative errno, with the reply's problem filled in, for a request that is refused.
 * With a `waiter`, one may also have to wait for the disk: -EINPROGRESS. */
int routes_dispatch(struct api *api, const struct request *request, struct reply *reply,
                    const struct save_waiter *waiter);

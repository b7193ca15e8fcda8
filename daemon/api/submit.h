/* How a transport hands in a request. Most are answered at once. One whose change must be on disk
 * first waits in a queue, and is carried out when the saver has written it. A preview may wait for
 * its values: see awaiting.h. */
#pragma once

#include "api/api.h"
#include "api/pending.h"

/* Returns NULL with `reply` filled in; release that with reply_clear(), whatever its status.
 * Otherwise `handler` gets the reply later. */
struct pending *api_submit(struct api *api, const struct request *request, struct reply *reply,
                           struct reply_handler handler);

/* Carries out `request` now. What it changes is saved afterwards. */
void api_handle(struct api *api, const struct request *request, struct reply *reply);

/* For the exit: refuses all changes that wait, and answers the previews. */
void api_refuse_pending(struct api *api);

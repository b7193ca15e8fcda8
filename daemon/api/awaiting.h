/* Previews whose reply waits for values to be read. */
#pragma once

#include "api/api.h"
#include "api/pending.h"
#include "values/prefetch.h"

/* Takes `fetch`, and carries the request out when that is done. NULL when too many wait already. */
struct pending *awaiting_add(struct api *api, const struct request *request,
                             struct reply_handler handler, struct prefetch *fetch);

/* Answers them all, with the values as they are. */
void awaiting_finish_all(struct api *api);

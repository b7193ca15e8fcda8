/* What the state file would hold. */
#pragma once

#include "state/snapshot.h"

/* Takes what snapshot_take() does. */
static inline json_t *stored_json(const struct content *content, const struct edit *edits,
                                  size_t edit_count, uint64_t last_message_id,
                                  const struct clock_stamp *moment)
{
    struct snapshot *snapshot = snapshot_take(content, edits, edit_count, last_message_id, moment);
    AUTO_FREE char *text = snapshot ? snapshot_to_text(snapshot) : NULL;

    snapshot_free(snapshot);
    return text ? json_loads(text, 0, NULL) : NULL;
}

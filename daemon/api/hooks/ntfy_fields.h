/* The many ways to tell ntfy the same thing, brought to one: the JSON that its root takes. */
#pragma once

#include "api/hooks/hook.h"
#include "api/hooks/payload.h"

#define NTFY_PATH HOOKS_PATH "ntfy"

/* Makes an object of topic, and of title, message, priority (1 to 5), tags, markdown and
 * sequence_id where they are given. `*ends_sequence` says that the request takes that sequence
 * back. */
int ntfy_fields_read(const struct request *request, json_t **fields, bool *ends_sequence,
                     struct problem *problem);

/* Which hook a request is for, and its reply. */
#pragma once

#include "api/hooks/hook.h"

/* NULL for any other route, and for a method that only reads. */
const struct hook *hooks_find(const char *method, const char *path);

static inline size_t hooks_body_limit(const struct hook *hook)
{
    return hook ? QUOTA_HOOK_BODY_BYTES : QUOTA_BODY_BYTES;
}

int hooks_reply(const struct hook *hook, const struct news *news, struct receipt receipt,
                struct reply *reply);

#include "api/http/upload.h"

#include <errno.h>
#include <malloc.h>

#include "api/request.h"
#include "base/quota.h"

static void ask_for_room(struct upload *upload)
{
    upload->is_large = *upload->large_count < QUOTA_LARGE_BODIES;
    upload->found_no_room = !upload->is_large;
    *upload->large_count += upload->is_large;
}

int upload_add(struct upload *upload, const char *piece, size_t size)
{
    size_t before = upload->received;

    upload->received += size;
    if (before <= QUOTA_BODY_BYTES && upload->received > QUOTA_BODY_BYTES)
        ask_for_room(upload);
    if (upload->received > upload->limit || upload->found_no_room) {
        upload_clear(upload);
        return upload->received > MOST_DISCARDED_BYTES ? -EMSGSIZE : 0;
    }

    char *body = realloc(upload->body, upload->received);
    if (!body)
        return -ENOMEM;
    memcpy(body + before, piece, size);
    upload->body = body;
    return 0;
}

int upload_check(const struct upload *upload, struct problem *problem)
{
    if (upload->received > upload->limit)
        return request_refuse_size_over(upload->limit, problem);
    if (upload->found_no_room)
        return problem_set(problem, EBUSY, NULL,
                           "at the limit of %d bodies over %d KiB at one time; send it again",
                           QUOTA_LARGE_BODIES, QUOTA_BODY_BYTES / 1024);
    return 0;
}

void upload_clear(struct upload *upload)
{
    free(TAKE_PTR(upload->body));
    if (!TAKE(upload->is_large, false))
        return;
    --*upload->large_count;
#ifdef __GLIBC__
    /* Reading it took megabytes in small pieces, which glibc would keep for good. */
    malloc_trim(0);
#endif
}

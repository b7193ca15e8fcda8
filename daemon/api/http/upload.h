/* A request's body as it arrives.
 *
 * Every connection may hold an ordinary body, but only QUOTA_LARGE_BODIES may hold more at one
 * time. That bounds the memory of them all, and a flood of large bodies keeps no small one out. */
#pragma once

#include "base/problem.h"

struct upload {
    size_t limit;
    size_t *large_count; /* shared by the uploads of one server */
    char *body;
    size_t received;
    bool is_large, found_no_room;
};

/* A body that cannot be kept is still read to its end, so that its sender gets the reply. After an
 * error, close the connection. */
int upload_add(struct upload *upload, const char *piece, size_t size);

/* Why the body was not kept, or 0. */
int upload_check(const struct upload *upload, struct problem *problem);

void upload_clear(struct upload *upload);

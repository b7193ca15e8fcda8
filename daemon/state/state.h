/* The state file: read at the start, and written seldom, to spare SD cards. */
#pragma once

#include "content/edit.h"

struct state;

/* Restores `content` from `path`. A file that cannot be used is kept, and is no error. */
int state_open(struct state **state, sd_event *loop, struct content *content, const char *path,
               usec_t save_interval);

/* Something stored has changed: save it, but no sooner than an interval after the last save. */
void state_note_change(struct state *state);

struct save_waiter {
    /* With 0, the edits are to be made within this call, which returns whether they were. */
    bool (*on_saved)(void *context, int result, const struct problem *problem);
    /* Follows that. Further edits may now wait for the disk. */
    void (*on_saver_free)(void *context);
    void *context;
};

/* Returns 0 where the edits may be made now. Returns -EINPROGRESS where they must be on disk first:
 * any with a `save_interval` of 0, and a message that needs more ids than the file has set aside.
 * While some wait, those that must follow them are turned away likewise, to be offered again. */
int state_save_first(struct state *state, struct edit *edits, size_t count, usec_t now,
                     struct save_waiter waiter, struct problem *problem);

/* Lets a save that is under way finish, and then saves what is not saved yet. */
void state_close(struct state *state);

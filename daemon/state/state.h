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
    /* With a `result` of 0, this must apply the edits, and return whether it could. */
    bool (*on_saved)(void *context, int result, const struct problem *problem);
    /* Called after on_saved. Further edits may now be submitted. */
    void (*on_saver_free)(void *context);
    void *context;
};

/* Returns 0 if the edits may be applied now. Returns -EINPROGRESS if they must be saved first, and
 * then calls `waiter`. That is so for an edit that changes what the file holds when `save_interval`
 * is 0, and for a message that needs more ids than the file has reserved. Any other negative errno
 * refuses the edits.
 *
 * Only one batch is saved at a time. Edits that must wait behind it also get -EINPROGRESS, and are
 * to be submitted again from on_saver_free. */
int state_save_first(struct state *state, struct edit *edits, size_t count, usec_t now,
                     struct save_waiter waiter, struct problem *problem);

/* Lets a save that is under way finish, and then saves what is not saved yet. */
void state_close(struct state *state);

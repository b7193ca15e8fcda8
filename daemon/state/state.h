/* The state file: read at the start, and written seldom, to spare SD cards. */
#pragma once

#include "content/content.h"

struct state;

/* Restores `content` from `path`. A file that cannot be used is set aside, and is no error.
 * With a `save_interval` of 0, each edit is on disk before it is made. */
int state_open(struct state **state, sd_event *loop, struct content *content, const char *path,
               usec_t save_interval);

/* Something stored has changed: save it, but no sooner than an interval after the last save. */
void state_note_change(struct state *state);

/* Saves what is not saved yet. */
void state_close(struct state *state);

/* Reading the state file at the start, and keeping what cannot be used. */
#pragma once

#include "content/content.h"
#include "state/snapshot.h"

enum load_result {
    LOAD_WHOLE,   /* all was read, or there was no usable file and the path is now free */
    LOAD_PART,    /* some entries were left out, and a copy of the file is kept */
    LOAD_BLOCKED, /* what is at the path must not be replaced */
};

/* Adds what the file holds to `content`, and logs any trouble. Returns a load_result or -ENOMEM. */
int load_state_file(struct content *content, const char *path);

/* Adds all that the file's `text` holds to `content`. An entry that cannot be read is logged and
 * left out, and their number is returned. When the text is no snapshot at all (-EBADMSG) or of a
 * newer version (-EPROTONOSUPPORT), nothing is added. */
int restore_snapshot(struct content *content, const char *text, size_t size,
                     const struct clock_stamp *stamp, struct problem *problem);

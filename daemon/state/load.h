/* Reading the state file at the start, and keeping what cannot be used. */
#pragma once

#include "content/content.h"

enum load_result {
    LOAD_WHOLE,   /* or there was nothing to use, and the path is free */
    LOAD_PART,    /* some entries were left out, and a copy of the file is kept */
    LOAD_BLOCKED, /* what is at the path must not be replaced */
};

/* Adds what the file holds to `content`, and logs any trouble. Returns a load_result or -ENOMEM. */
int load_state_file(struct content *content, const char *path);

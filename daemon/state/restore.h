/* A snapshot of any version back into the content. */
#pragma once

#include "state/snapshot.h"

/* Adds all that the file's `text` holds to `content`. An entry that cannot be read is logged and
 * left out, and their number is returned. When the text is no snapshot at all (-EBADMSG) or of a
 * newer version (-EPROTONOSUPPORT), nothing is added. */
int restore_snapshot(struct content *content, const char *text, size_t size,
                     const struct moment *moment, struct problem *problem);

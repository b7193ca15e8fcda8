/* What the state file holds: the API's pages, glyphs and variables, and sticky messages.
 *
 *   {"version": 1, "saved": {"wall": S, "uptime": S, "boot": ID}, "last_message_id": N,
 *    "pages": {NAME: ENTRY}, "messages": {ID: ENTRY}, "glyphs": {NAME: ROWS}, "vars": {NAME: V}}
 *
 * where ENTRY is {"page": as the API takes it, "ttl_left": S or null}. Every later lcdd must read
 * this; a change of format takes a new version and a migration. */
#pragma once

#include "content/content.h"

enum { SNAPSHOT_VERSION = 1 };

/* One moment by every clock that helps a ttl to keep counting across a restart. */
struct moment {
    usec_t now, wall, uptime;
    char boot_id[33];
};

/* The content as it will be after `edits`. NULL without memory. */
json_t *snapshot_take(const struct content *content, const struct edit *edits, size_t edit_count,
                      const struct moment *moment);

/* Adds all that the file's `text` holds to `content`. When it is damaged (-EBADMSG) or of a newer
 * version (-EPROTONOSUPPORT), nothing is added. */
int snapshot_restore(struct content *content, const char *text, size_t size,
                     const struct moment *moment, struct problem *problem);

/* Whether a ttl is running on anything stored, so that a snapshot ages. */
bool snapshot_has_ttl(const struct content *content);

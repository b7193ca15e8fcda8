/* Has the values of some rows read now, for a frame that is drawn just once: a preview, or the
 * farewell. They stay fresh until the fetch is freed. */
#pragma once

#include "render/layout.h"
#include "values/values.h"

struct fetch;

/* NULL when there is nothing to wait for, or no memory to wait with. */
struct fetch *fetch_start(struct values *values, const struct layout *layout);
/* The same for the text of a template. */
struct fetch *fetch_start_text(struct values *values, const char *text);

/* `done` is called once, from the loop: when all have been read, or else after two seconds.
 * It may free the fetch. */
void fetch_when_done(struct fetch *fetch, void (*done)(void *context), void *context);

/* Takes NULL. */
void fetch_free(struct fetch *fetch);

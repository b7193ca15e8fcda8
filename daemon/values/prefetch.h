/* Reads a page's values ahead of a frame that is drawn only once: a preview, or the farewell. The
 * values are kept up to date until the prefetch is freed. */
#pragma once

#include "render/layout.h"
#include "values/values.h"

struct prefetch;

/* Returns NULL if every value is ready now, or without memory. */
struct prefetch *prefetch_start(struct values *values, const struct layout *layout);
/* The same for the text of a template. */
struct prefetch *prefetch_start_text(struct values *values, const char *text);

/* `done` is called once, from the loop, when all values have been read or two seconds have passed.
 * It may free the prefetch. */
void prefetch_when_done(struct prefetch *prefetch, void (*done)(void *context), void *context);

/* Takes NULL. */
void prefetch_free(struct prefetch *prefetch);

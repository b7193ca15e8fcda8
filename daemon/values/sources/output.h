/* What a source has said, ready to be shown. Pure. */
#pragma once

#include "base/clock.h"
#include "render/lookup.h"
#include "values/reading.h"

struct output {
    char *line;     /* what the source's plain name shows; NULL if its `field` is a collection */
    json_t *record; /* from the source's `field` down; NULL if there are no fields */
    usec_t expires;
    struct output *older; /* the fields of earlier messages that this one does not repeat */
};

enum { OUTPUT_IS_BROKEN_JSON = 1 };

/* `field` may be NULL. -ENOENT when the bytes have fields, but not that one. After
 * OUTPUT_IS_BROKEN_JSON there is an output without fields, and the problem says why. */
int output_parse(struct output **output, const void *bytes, size_t size, const char *field,
                 struct problem *problem);

/* Only the first line, as a new string. */
int output_first_line(const void *bytes, size_t size, char **line, struct problem *problem);

/* These take NULL for no output. */
void output_free(struct output *output);
bool output_equal(const struct output *a, const struct output *b);

/* Takes `older`, and keeps of it what `output` leaves out. */
void output_inherit(struct output *output, struct output *older);

/* Drops what has expired, and returns when the next part does. */
usec_t output_expire(struct output **output, usec_t now);

/* The field at `path`, or with NULL the whole. Text is the first line that is not blank, trimmed
 * and cut to fit `buffer`, where it may be. */
struct value output_value(const struct output *output, const char *path,
                          char buffer[READING_TEXT_SIZE]);

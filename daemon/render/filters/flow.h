/* A value on its way through the filters. */
#pragma once

#include <stdint.h>

#include "base/quota.h"
#include "render/lookup.h"

#define UNSET_TEXT "--"

/* Enough for the longest variable. */
enum { FLOW_TEXT_SIZE = 4 * QUOTA_ROW_CHARACTERS + 256 };

struct flow {
    const char *text; /* never NULL; while the value is not set, UNSET_TEXT and any padding */
    bool is_set;
    double number;     /* NAN when there is none */
    bool is_converted; /* the number is no longer the value's own, nor its `percent` of any use */
    bool has_range;
    double empty, full; /* of a bar */
    bool is_collection;
    size_t count;

    int64_t wall; /* Unix time, for `since` and `until` */
    bool follows_clock;
    uint64_t path; /* see struct glimpse */
    size_t work;   /* in bytes read */

    char buffers[2][FLOW_TEXT_SIZE];
};

/* The text loses its colours, which would hide its words. */
void flow_start(struct flow *flow, const struct value *value, int64_t wall);

/* For a filter that reads the text: counts the work, and returns the text. */
const char *flow_read(struct flow *flow);
/* For one whose result can come back to what it was while its input moves on, as with `cut`. */
void flow_note_path(struct flow *flow, const void *bytes, size_t size);

/* FLOW_TEXT_SIZE bytes that do not hold the present text. */
char *flow_spare(struct flow *flow);

void flow_unset(struct flow *flow);
/* Each replaces the value: by a text and the number that it starts with, or by a number. */
void flow_set_text(struct flow *flow, const char *text);
void flow_set_number(struct flow *flow, double number);

/* Content on a 16x2 panel, with a clock that the test moves. */
#pragma once

#include "content/edit.h"

#define SECONDS(count) ((usec_t)((count)*1e6))

struct timeline {
    sd_event *loop;
    struct content *content;
    usec_t now, next_change;
    struct frame frame;
    unsigned changed;       /* all CHANGED_ bits since the test last cleared them */
    struct problem problem; /* of the last edit */
    char row[FRAME_MAX_COLS + 1], seen[1024];
};

void timeline_init(struct timeline *timeline);
void timeline_clear(struct timeline *timeline);

/* Parses JSON that is written with single quotes. */
json_t *timeline_json(const char *text);
/* Each of these makes an edit, and then a frame. */
int timeline_edit(struct timeline *timeline, struct edit edit);
int timeline_try_message(struct timeline *timeline, const char *json);
void timeline_remove(struct timeline *timeline, enum section section, const char *name);
void timeline_load(struct timeline *timeline, const char *json); /* the file's pages */
void timeline_put(struct timeline *timeline, const char *json);
void timeline_message(struct timeline *timeline, const char *json);

/* Lets time pass, composing a frame only at the moments that the content asks for. */
void timeline_wait(struct timeline *timeline, usec_t time);

/* The top row now, without its trailing spaces. */
const char *timeline_row(struct timeline *timeline);

/* The top rows that show within that time, with a space between them. */
const char *timeline_watch(struct timeline *timeline, usec_t time);

#define TIMELINE(name)                                                                             \
    CLEANUP(timeline_clear) struct timeline name;                                                  \
    timeline_init(&(name))

#define assert_shows(timeline, text) assert_string_equal(timeline_row(timeline), text)
#define assert_shows_after(timeline, seconds, text)                                                \
    (timeline_wait(timeline, SECONDS(seconds)), assert_shows(timeline, text))
#define assert_sees(timeline, seconds, texts)                                                      \
    assert_string_equal(timeline_watch(timeline, SECONDS(seconds)), texts)

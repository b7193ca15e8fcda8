/* A page on a panel, rendered at moments that a test chooses. */
#pragma once

#include "base/macro.h"
#include "panel/image.h"
#include "render/render.h"

enum { STAGE_ROWS = 256 };

#define STAGE_STEP (400 * USEC_PER_MSEC)
#define STAGE_REST (3 * STAGE_STEP)
#define STAGE_DURATION (5 * USEC_PER_SEC)

struct stage {
    struct row rows[STAGE_ROWS];
    struct template *templates[STAGE_ROWS];
    struct layout layout;
    struct value value; /* of every name but "unset" and those that are a number, their own value */
    char last_name[64];
    unsigned lookups;
    struct playback playback;
    struct render_times times;
    usec_t now;
    struct frame frame;
    char text[FRAME_MAX_ROWS * IMAGE_ROW_TEXT_SIZE];
};

/* A template page of these rows, with one user's glyph, "box". */
#define STAGE(name, cols, rows, ...)                                                               \
    CLEANUP(stage_clear) struct stage name;                                                        \
    stage_set(&(name), (struct size){cols, rows}, (char *[]){__VA_ARGS__, NULL})
void stage_set(struct stage *stage, struct size size, char **rows);
void stage_clear(struct stage *stage);
/* After a change of the rows; stage_at() does it too. */
void stage_parse_rows(struct stage *stage);

/* Renders, and returns the frame's characters with '|' between its rows. */
const char *stage_at(struct stage *stage, usec_t now);
/* These two take it that the rows and the value are as they were. */
const char *stage_unchanged_at(struct stage *stage, usec_t now);
const char *stage_at_next_change(struct stage *stage);

/* All that there is to show. Each part has its own header of operations: pages.h, rotation.h,
 * messages.h, glyphs.h and variables.h; compose.h makes the frame. They take the time as a
 * parameter, and an operation that fails has changed nothing. */
#pragma once

#include "content/backlight.h"
#include "content/page_list.h"
#include "render/render.h"
#include "values/values.h"

/* What a change touched, as a mask. Any change may also touch the frame. */
enum {
    CHANGED_FRAME = 0,
    CHANGED_LISTS = 1 << 0,  /* the pages, messages, glyphs, or the pause */
    CHANGED_STORED = 1 << 1, /* something that the state file holds */
    CHANGED_ON_REQUEST = 1 << 2,
};

enum section { SECTION_PAGES, SECTION_MESSAGES, SECTION_GLYPHS, SECTION_VARIABLES, SECTION_COUNT };

/* A change to what is stored, about to be made. With neither page nor value it removes the name;
 * with no name either, the whole section. */
struct edit {
    enum section section;
    const char *name;
    const struct page *page;
    json_t *value;
};

struct user_glyph {
    char name[QUOTA_NAME_LENGTH + 1];
    struct glyph glyph;
    bool from_file;
};

/* One turn of a page or message on the glass. */
struct turn {
    struct page *page; /* NULL until the next frame starts one */
    struct playback playback;
    usec_t began, ends, values_due;
};

struct content {
    struct size size;
    struct page_list pages;    /* in the order of the rotation */
    struct page_list messages; /* in the order of showing */
    struct page *built_in;     /* shows when no page does */
    struct user_glyph *glyphs;
    size_t glyph_count;
    struct values *values;
    size_t bytes;

    struct page *current; /* the rotation's place; NULL for the built-in page */
    bool was_requested;   /* it has one turn even if it is hidden or outranked */
    bool paused;
    struct turn turn;
    uint64_t last_message_id;

    bool on;
    struct cursor cursor;
    struct backlight backlight;

    void (*on_change)(void *context, unsigned changed);
    void *change_context;
    /* Set when edits must be on disk before they are made. */
    int (*save_ahead)(void *context, const struct edit *edits, size_t count,
                      struct problem *problem);
    void *save_context;
};

/* `on_change` is called in the middle of operations, so it should only take note. */
int content_new(struct content **content, sd_event *loop, struct size size,
                void (*on_change)(void *context, unsigned changed), void *context);
void content_free(struct content *content);

/* For the parts: */

void content_changed(struct content *content, unsigned changed);
int content_save_ahead(struct content *content, const struct edit *edits, size_t count,
                       struct problem *problem);
int content_check_room(const struct content *content, size_t freed, size_t wanted,
                       struct problem *problem);

/* Counts a page that enters a list, and the values that it names. */
void content_admit(struct content *content, struct page *page);
/* The reverse, which also ends its turn and frees it. */
void content_discard(struct content *content, struct page *page);

/* Gives the glass to `page`, from its beginning; or with NULL, to nothing until the next frame. */
void content_start_turn(struct content *content, struct page *page, usec_t now);

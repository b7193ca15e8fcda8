/* The inside of the content, for the files of this folder alone. */
#pragma once

#include "content/content.h"

struct content {
    sd_event *loop;
    struct size size;
    struct charset charset;
    struct page_list pages;    /* in the order of the rotation */
    struct page_list messages; /* in the order of showing */
    struct page *built_in;     /* shows when no page does */
    json_t *file_pages;        /* their definitions, as last read */
    struct user_glyph *glyphs;
    size_t glyph_count;
    struct values *values;
    struct alerts *alerts;
    size_t alert_page_count; /* at the end of `pages` */
    size_t bytes;

    struct scheduler *scheduler;
    usec_t next_expiry;   /* no ttl runs out before this */
    usec_t lingers_until; /* the last frame stays on the glass */
    usec_t values_due;    /* when a value on the glass is to be read again */
    uint64_t last_message_id, messages_pushed_out;

    bool on;
    struct cursor cursor;
    struct backlight backlight;

    void (*on_change)(void *context, unsigned changed);
    void *change_context;
};

int content_check_room(const struct content *content, size_t freed, size_t wanted,
                       struct problem *problem);

/* Has the rows on the glass expanded again. */
void content_invalidate_rows(struct content *content);

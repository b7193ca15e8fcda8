/* All that there is to show. Each part has its own header of operations: pages.h, messages.h,
 * glyphs.h, variables.h and steering.h; compose.h makes the frame. They take the time as a
 * parameter, and an operation that fails has changed nothing. */
#pragma once

#include "content/backlight.h"
#include "content/schedule/scheduler.h"
#include "values/values.h"

/* What a change touched, as a mask. Any change may also touch the frame. */
enum {
    CHANGED_FRAME = 0,
    CHANGED_LISTS = 1 << 0,  /* the pages, messages, glyphs, or the pause */
    CHANGED_STORED = 1 << 1, /* something that the state file holds */
    CHANGED_ON_REQUEST = 1 << 2,
    CHANGED_ALERTS = 1 << 3, /* more than the time that they have left */
};

struct content;

/* `on_change` is called in the middle of operations, so it should only take note. */
int content_new(struct content **content, sd_event *loop, struct size size, struct charset charset,
                void (*on_change)(void *context, unsigned changed), void *context);
void content_free(struct content *content);

void content_changed(struct content *content, unsigned changed);

/* Lays everything out again: what was under way starts from its beginning. */
void content_resize(struct content *content, struct size size);

struct size content_size(const struct content *content);
const struct page_list *content_pages(const struct content *content);
const struct page_list *content_messages(const struct content *content);
const struct scheduler *content_scheduler(const struct content *content);
struct values *content_values(const struct content *content);
struct backlight *content_backlight(struct content *content);

/* As last set, with the backlight as last worked out. Flashes are not among them. */
struct switches content_switches(const struct content *content);
void content_set_switches(struct content *content, bool on, struct cursor cursor);

/* As counted against the limit on all content. */
size_t content_bytes(const struct content *content);

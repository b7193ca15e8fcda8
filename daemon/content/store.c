/* The content's own fields, read and set. The rest of this folder builds on it. */
#include "content/store.h"

#include <errno.h>

void content_changed(struct content *content, unsigned changed)
{
    content->on_change(content->change_context, changed);
}

struct size content_size(const struct content *content)
{
    return content->size;
}

void content_resize(struct content *content, struct size size)
{
    content->size = size;
    content->cursor.col = MIN(content->cursor.col, size.cols - 1);
    content->cursor.row = MIN(content->cursor.row, size.rows - 1);
    scheduler_restart_turns(content->scheduler);
    content_changed(content, CHANGED_LISTS);
}

const struct page_list *content_pages(const struct content *content)
{
    return &content->pages;
}

const struct page_list *content_messages(const struct content *content)
{
    return &content->messages;
}

const struct scheduler *content_scheduler(const struct content *content)
{
    return content->scheduler;
}

struct values *content_values(const struct content *content)
{
    return content->values;
}

struct backlight *content_backlight(struct content *content)
{
    return &content->backlight;
}

struct switches content_switches(const struct content *content)
{
    return (struct switches){.on = content->on,
                             .backlight = content->backlight.is_lit,
                             .cursor = content->cursor,
                             .lighting = content->backlight.lighting};
}

size_t content_bytes(const struct content *content)
{
    return content->bytes;
}

void content_set_switches(struct content *content, bool on, struct cursor cursor)
{
    content->on = on;
    content->cursor = cursor;
    content_changed(content, CHANGED_ON_REQUEST);
}

int content_check_room(const struct content *content, size_t freed, size_t wanted,
                       struct problem *problem)
{
    if (wanted <= freed || content->bytes - freed + wanted <= QUOTA_CONTENT_BYTES)
        return 0;
    return problem_set(problem, EDQUOT, NULL,
                       "over the limit of %d MiB of content in all; remove some first",
                       QUOTA_CONTENT_BYTES >> 20);
}

void content_invalidate_rows(struct content *content)
{
    content->values_due = 0;
}

#include "content/content.h"

#include <errno.h>

#include "content/alert_store.h"
#include "content/store.h"

static void on_value_change(void *content)
{
    content_changed(content, CHANGED_FRAME);
}

static int make_built_in_page(struct page **page)
{
    json_auto_t *json = json_pack("{ss ss}", "name", "built-in", "text", "{hostname}\n{ip}");
    struct problem problem;

    return json ? page_from_json(page, json, PAGE_FROM_FILE, &problem) : -ENOMEM;
}

int content_new(struct content **content, sd_event *loop, struct size size,
                void (*on_change)(void *context, unsigned changed), void *context)
{
    struct content *fresh = calloc(1, sizeof *fresh);

    if (!fresh)
        return -ENOMEM;
    fresh->loop = loop;
    fresh->size = size;
    fresh->on = true;
    fresh->next_expiry = USEC_NEVER;
    fresh->on_change = on_change;
    fresh->change_context = context;

    int r = values_new(&fresh->values, loop, on_value_change, fresh);
    if (r >= 0)
        r = make_built_in_page(&fresh->built_in);
    if (r >= 0) {
        fresh->scheduler = scheduler_new(&fresh->pages, &fresh->messages, fresh->built_in);
        fresh->alerts = alerts_new();
        r = fresh->scheduler && fresh->alerts ? 0 : -ENOMEM;
    }
    if (r < 0) {
        content_free(fresh);
        return r;
    }
    *content = fresh;
    return 0;
}

void content_free(struct content *content)
{
    if (!content)
        return;
    for (size_t i = 0; i < content->pages.count; i++)
        gate_stop(content->pages.items[i]);
    scheduler_free(content->scheduler);
    alerts_free(content->alerts);
    page_list_clear(&content->pages);
    page_list_clear(&content->messages);
    page_free(content->built_in);
    free(content->glyphs);
    json_decref(content->file_pages);
    if (content->values)
        values_free(content->values);
    free(content);
}

void content_changed(struct content *content, unsigned changed)
{
    content->on_change(content->change_context, changed);
}

struct size content_size(const struct content *content)
{
    return content->size;
}

void content_set_repertoire(struct content *content, struct repertoire repertoire)
{
    content->repertoire = repertoire;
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

static void each_template_row(struct values *values, const struct page *page,
                              void (*visit)(struct values *values, const struct template *row))
{
    for (size_t i = 0; i < page->layout.row_count; i++)
        visit(values, page->layout.rows[i].template);
    for (size_t i = 0; i < page->stale_layout.row_count; i++)
        visit(values, page->stale_layout.rows[i].template);
}

void content_admit(struct content *content, struct page *page)
{
    content->bytes += page->bytes;
    content->next_expiry = MIN(content->next_expiry, page->expires);
    each_template_row(content->values, page, values_retain_row);
    gate_start(content, page);
}

static void discard(struct content *content, struct page *page)
{
    content->bytes -= page->bytes;
    each_template_row(content->values, page, values_release_row);
    gate_stop(page);
    page_free(page);
}

static void tell_painter_it_leaves(const struct content *content, const struct page *page)
{
    if (page->painter && page == scheduler_on_glass(content->scheduler))
        page->painter->set_visible(page->painter_context, false);
}

void content_replace(struct content *content, struct page *old, struct page *page)
{
    tell_painter_it_leaves(content, old);
    gate_take_over(page, old);
    scheduler_replace(content->scheduler, old, page);
    discard(content, old);
}

void content_drop(struct content *content, struct page_list *list, size_t index)
{
    struct page *page = list->items[index];

    tell_painter_it_leaves(content, page);
    scheduler_remove(content->scheduler, page);
    page_list_take(list, index);
    content_changed(content, CHANGED_LISTS | (page_is_stored(page) ? CHANGED_STORED : 0));
    discard(content, page);
}

void content_invalidate_rows(struct content *content)
{
    content->values_due = 0;
}

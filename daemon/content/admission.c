#include "content/admission.h"

#include "content/store.h"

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

#include "content/content.h"

#include <errno.h>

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
    fresh->size = size;
    fresh->on = true;
    fresh->on_change = on_change;
    fresh->change_context = context;

    int r = values_new(&fresh->values, loop, on_value_change, fresh);
    if (r >= 0)
        r = make_built_in_page(&fresh->built_in);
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
    page_list_clear(&content->pages);
    page_list_clear(&content->messages);
    page_free(content->built_in);
    free(content->glyphs);
    playback_release(&content->turn.playback);
    if (content->values)
        values_free(content->values);
    free(content);
}

void content_changed(struct content *content, unsigned changed)
{
    if (changed & CHANGED_LISTS)
        playback_invalidate(&content->turn.playback);
    content->on_change(content->change_context, changed);
}

int content_save_ahead(struct content *content, const struct edit *edits, size_t count,
                       struct problem *problem)
{
    if (!content->save_ahead)
        return 0;
    return content->save_ahead(content->save_context, edits, count, problem);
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
                              void (*visit)(struct values *values, const char *text))
{
    if (!page->layout.is_template)
        return;
    for (size_t i = 0; i < page->layout.row_count; i++)
        visit(values, page->layout.rows[i].text);
    for (size_t i = 0; i < page->stale_layout.row_count; i++)
        visit(values, page->stale_layout.rows[i].text);
}

void content_admit(struct content *content, struct page *page)
{
    content->bytes += page->bytes;
    each_template_row(content->values, page, values_retain_row);
}

void content_discard(struct content *content, struct page *page)
{
    if (content->turn.page == page)
        content_start_turn(content, NULL, 0);
    content->bytes -= page->bytes;
    each_template_row(content->values, page, values_release_row);
    page_free(page);
}

static void tell_painter(const struct page *page, bool visible)
{
    if (page && page->painter)
        page->painter->set_visible(page->painter_context, visible);
}

void content_start_turn(struct content *content, struct page *page, usec_t now)
{
    if (content->turn.page != page) {
        tell_painter(content->turn.page, false);
        tell_painter(page, true);
    }
    playback_release(&content->turn.playback);
    content->turn = (struct turn){.page = page, .began = now, .ends = USEC_NEVER};
}

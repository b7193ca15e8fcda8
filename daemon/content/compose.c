#include "content/compose.h"

#include <errno.h>

#include "content/glyphs.h"
#include "content/messages.h"
#include "content/pages.h"
#include "content/rotation.h"
#include "render/preview.h"

static struct value look_up_value(void *context, const char *name)
{
    struct content *content = context;
    return values_get(content->values, name);
}

static const struct glyph *look_up_glyph(void *content, const char *name)
{
    const struct user_glyph *found = glyphs_find(content, name);
    return found ? &found->glyph : NULL;
}

static struct value_lookup lookup_in(struct content *content)
{
    return (struct value_lookup){content, look_up_value, look_up_glyph};
}

static void start_frame(const struct content *content, struct frame *frame)
{
    *frame = (struct frame){.size = content->size, .switches = {.on = true, .backlight = true}};
    for (unsigned row = 0; row < frame->size.rows; row++)
        for (unsigned col = 0; col < frame->size.cols; col++)
            frame->cells[row][col].character = ' ';
}

/* Applies each ttl that has run out, and returns when the next one does. */
static usec_t expire(struct content *content, const struct page_list *list,
                     void (*drop)(struct content *content, size_t index), usec_t now)
{
    usec_t next = USEC_NEVER;

    for (size_t i = list->count; i-- > 0;) {
        struct page *page = list->items[i];

        if (page->expires > now) {
            next = MIN(next, page->expires);
        } else if (page->stale) {
            page->is_stale = true;
            page->expires = USEC_NEVER;
            content_changed(content, CHANGED_LISTS);
        } else {
            drop(content, i);
        }
    }
    return next;
}

static struct page *page_to_show(const struct content *content)
{
    return messages_first(content) ?: content->current ?: content->built_in;
}

static void end_turn_if_due(struct content *content, usec_t now)
{
    const struct page *showing = content->turn.page;

    if (now < content->turn.ends || !showing)
        return;
    if (showing == messages_first(content)) {
        backlight_release(&content->backlight, now);
        messages_end_turn(content);
    } else if (showing == content->current) {
        rotation_end_turn(content);
    }
}

static void start_turn_if_due(struct content *content, usec_t now)
{
    struct page *page = page_to_show(content);

    if (page == content->turn.page)
        return;
    content_start_turn(content, page, now);
    backlight_release(&content->backlight, now);
    if (page->kind == PAGE_MESSAGE && !page->was_shown)
        backlight_hold(&content->backlight, page->flash, now);
}

static int render_turn(struct content *content, usec_t now, struct frame *frame,
                       struct render_times *times)
{
    struct turn *turn = &content->turn;
    const struct page *page = turn->page;
    const struct value_lookup lookup = lookup_in(content);

    usec_t elapsed = now - turn->began;
    int r = 0;

    if (now >= turn->values_due || values_frame_is_outdated(content->values))
        playback_invalidate(&turn->playback);
    bool composes = playback_will_compose(&turn->playback, elapsed);
    if (composes)
        values_begin_frame(content->values, now);
    if (page->painter)
        *times = (struct render_times){page->painter->paint(page->painter_context, elapsed, frame),
                                       page->layout.duration};
    else
        r = render_layout(page_layout(page), &lookup, &turn->playback, elapsed, frame, times);
    if (composes)
        turn->values_due = values_end_frame(content->values);
    times->next_change = MIN(usec_add(turn->began, times->next_change), turn->values_due);
    times->ends = usec_add(turn->began, times->ends);
    return r;
}

static usec_t local_time_of_day(void)
{
    usec_t wall = clock_wall();
    time_t seconds = (time_t)(wall / USEC_PER_SEC);
    struct tm local;

    tzset();
    localtime_r(&seconds, &local);
    return (local.tm_hour * 3600 + local.tm_min * 60 + local.tm_sec) * USEC_PER_SEC +
           wall % USEC_PER_SEC;
}

static struct switches switches_at(struct content *content, usec_t now, usec_t *next_change)
{
    struct backlight *backlight = &content->backlight;
    usec_t time_of_day = backlight_has_off_period(backlight) ? local_time_of_day() : 0;

    return (struct switches){.on = content->on,
                             .cursor = content->cursor,
                             .backlight =
                                 backlight_update(backlight, now, time_of_day, next_change)};
}

/* A turn that would lead back to the same page needs no timer. */
static bool turn_would_move(const struct content *content)
{
    return messages_first(content) ? messages_would_move(content) : rotation_would_move(content);
}

int compose_frame(struct content *content, usec_t now, struct frame *frame, usec_t *next_change)
{
    struct render_times times = {USEC_NEVER, USEC_NEVER};
    usec_t next_page_expiry = expire(content, &content->pages, pages_drop, now);
    usec_t next_message_expiry = expire(content, &content->messages, messages_drop, now);

    *next_change = MIN(next_page_expiry, next_message_expiry);
    end_turn_if_due(content, now);
    start_turn_if_due(content, now);
    start_frame(content, frame);
    frame->switches = switches_at(content, now, next_change);

    int r = render_turn(content, now, frame, &times);

    content->turn.ends = times.ends;
    *next_change = MIN(*next_change, times.next_change);
    if (turn_would_move(content))
        *next_change = MIN(*next_change, times.ends);
    return r;
}

int compose_preview(struct content *content, const struct page *page, usec_t elapsed,
                    struct frame *frame, usec_t *next_change)
{
    const struct value_lookup lookup = lookup_in(content);
    struct render_times times;

    start_frame(content, frame);
    int r = render_preview(page_layout(page), &lookup, elapsed, frame, &times);
    if (r == 0)
        *next_change = times.next_change;
    return r;
}

void compose_painted(const struct content *content, const struct page *page, struct frame *frame)
{
    start_frame(content, frame);
    page->painter->paint(page->painter_context, 0, frame);
}

int compose_farewell(struct content *content, const char *text, struct frame *frame)
{
    json_auto_t *json =
        json_pack("{ss ss ss}", "name", "farewell", "text", text, "overflow", "wrap");
    CLEANUP(page_freep) struct page *page = NULL;
    struct problem problem;
    usec_t next_change;

    int r = json ? page_from_json(&page, json, PAGE_FROM_FILE, &problem) : -ENOMEM;
    if (r == 0)
        r = compose_preview(content, page, 0, frame, &next_change);
    frame->switches.backlight = content->backlight.is_lit;
    return r;
}

#include "content/schedule/gate.h"

#include <errno.h>

#include "base/log.h"
#include "base/timer.h"
#include "content/lookup.h"
#include "content/store.h"

static bool has_flash(const struct page *page)
{
    return page->flash && !page->hidden && page->kind != PAGE_MESSAGE;
}

static void move(struct page *page, bool comes, usec_t now)
{
    struct gate *gate = &page->gate;

    gate->is_shut = !comes;
    gate->flash_is_due = comes && has_flash(page);
    gate->changed_since = 0;
    scheduler_update_page(gate->content->scheduler, page);
    if (comes && !gate->comes_quietly)
        scheduler_push_in(gate->content->scheduler, page, now);
    content_changed(gate->content, CHANGED_LISTS);
}

/* Returns when the hold runs out, or USEC_NEVER. */
static usec_t move_after_hold(struct page *page, bool holds, usec_t now)
{
    struct gate *gate = &page->gate;

    if (holds != gate->is_shut) {
        gate->changed_since = 0;
        return USEC_NEVER;
    }
    gate->changed_since = gate->changed_since ?: now;
    /* New conditions never held, so a page that took the place of another need not wait to go. */
    usec_t moment = gate->is_untested && !holds ? now : gate->changed_since + page->when.hold;
    if (moment > now)
        return moment;
    move(page, holds, now);
    return USEC_NEVER;
}

static void report_no_memory(const struct page *page)
{
    log_warning("the condition of page \"%s\" cannot be watched: out of memory", page->name);
}

static int on_timer(sd_event_source *timer UNUSED, uint64_t moment UNUSED, void *context)
{
    struct gate *gate = &((struct page *)context)->gate;

    values_notify(gate->content->values, &gate->watcher);
    return 0;
}

static void test_conditions(void *context)
{
    struct page *page = context;
    struct gate *gate = &page->gate;
    struct content *content = gate->content;
    const struct value_lookup lookup = lookup_for(content, page);

    values_begin_condition(content->values);
    bool holds = when_holds(&page->when, &lookup);
    usec_t values_due = values_end_condition(content->values);
    usec_t hold_ends = move_after_hold(page, holds, clock_now());
    usec_t due = MIN(values_due, hold_ends);

    gate->is_untested = gate->comes_quietly = false;
    if (!gate->timer && due != USEC_NEVER &&
        timer_new(content->loop, &gate->timer, on_timer, page) == -ENOMEM)
        report_no_memory(page);
    if (gate->timer)
        timer_arm(gate->timer, due);
}

static int watch_side(struct gate *gate, const struct template *side)
{
    struct values *values = gate->content->values;
    int r = 0;

    for (size_t i = 0; r == 0 && i < template_length(side); i++) {
        const struct token token = template_token(side, i);

        if (token_has_value(&token))
            r = values_watch(values, &gate->watcher, token.text);
        if (r == 0 && filters_depend_on_time(token.filters))
            r = values_watch_clock(values, &gate->watcher);
    }
    return r;
}

void gate_start(struct content *content, struct page *page)
{
    struct gate *gate = &page->gate;

    if (page->when.count == 0) {
        gate->flash_is_due = has_flash(page);
        return;
    }
    *gate = (struct gate){.is_shut = true,
                          .is_untested = true,
                          .comes_quietly = true,
                          .content = content,
                          .watcher = {test_conditions, .context = page}};
    for (size_t i = 0; i < page->when.count; i++)
        for (enum side side = 0; side < SIDE_COUNT; side++)
            if (watch_side(gate, condition_side(page->when.conditions[i], side)) < 0)
                report_no_memory(page);
    values_notify(content->values, &gate->watcher);
}

void gate_take_over(struct page *page, const struct page *old)
{
    struct gate *gate = &page->gate;

    if (!old->gate.is_shut) {
        gate->is_shut = false;
        gate->flash_is_due = old->gate.flash_is_due && has_flash(page);
    }
    if (when_has_same_conditions(&page->when, &old->when)) {
        gate->is_untested = old->gate.is_untested;
        gate->changed_since = old->gate.changed_since;
    }
}

void gate_stop(struct page *page)
{
    struct gate *gate = &page->gate;

    if (gate->content)
        values_unwatch(gate->content->values, &gate->watcher);
    gate->timer = sd_event_source_disable_unref(gate->timer);
}

#include "content/schedule/scheduler.h"

#include "content/schedule/rotation.h"

/* Less time on the glass than this gives a page no chance to be read. */
#define SHORTEST_LOOK USEC_PER_SEC

struct scheduler {
    struct rotation rotation;
    const struct page_list *messages;
    struct page *fallback;
    struct page *menu;

    struct page *on_glass;
    usec_t on_glass_since;
    /* The turn that ended in this frame; it is reused if its page shows again. */
    struct turn *finished;
    bool pages_are_next; /* when a sticky message alternates with the pages */
    bool hid_menu;       /* the last frame covered an open menu */
};

struct scheduler *scheduler_new(const struct page_list *pages, const struct page_list *messages,
                                struct page *fallback)
{
    struct scheduler *scheduler = malloc(sizeof *scheduler);

    if (scheduler)
        *scheduler = (struct scheduler){{.pages = pages}, messages, .fallback = fallback};
    return scheduler;
}

static void free_turns(const struct page_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        turn_free(TAKE_PTR(list->items[i]->sched.turn));
}

void scheduler_restart_turns(struct scheduler *scheduler)
{
    free_turns(scheduler->rotation.pages);
    free_turns(scheduler->messages);
    turn_free(TAKE_PTR(scheduler->fallback->sched.turn));
    turn_free(TAKE_PTR(scheduler->finished));
}

void scheduler_free(struct scheduler *scheduler)
{
    if (!scheduler)
        return;
    scheduler_restart_turns(scheduler);
    free(scheduler);
}

static unsigned rank_of(const struct page *page)
{
    return page_is_out_of_rotation(page) ? 0 : page->def->priority + 1;
}

static struct page *first_message(const struct scheduler *scheduler)
{
    return scheduler->messages->count > 0 ? scheduler->messages->items[0] : NULL;
}

static bool pages_outrank(const struct scheduler *scheduler, const struct page *message)
{
    return rotation_top(&scheduler->rotation) > rank_of(message);
}

/* Of two that have not had their turn, the later goes first. */
static bool goes_before_sticky(const struct page *owed, const struct page *sticky)
{
    return owed && (sticky->sched.was_shown || owed->sched.asked >= sticky->sched.arrival);
}

/* The page that a sticky message gives way to now, or NULL. */
static struct page *page_over(const struct scheduler *scheduler, const struct page *sticky)
{
    struct page *owed = rotation_owed(&scheduler->rotation);

    if (scheduler->pages_are_next && pages_outrank(scheduler, sticky))
        return rotation_front(&scheduler->rotation);
    return goes_before_sticky(owed, sticky) ? owed : NULL;
}

static struct page *high_message(const struct scheduler *scheduler)
{
    struct page *message = first_message(scheduler);

    return message && message->def->priority == PRIORITY_HIGH ? message : NULL;
}

/* What would cover a menu now, or NULL. */
static struct page *menu_cover(const struct scheduler *scheduler)
{
    struct page *message = high_message(scheduler);
    struct page *announced = rotation_announced(&scheduler->rotation);

    if (!message || (message->def->sticky && goes_before_sticky(announced, message)))
        return announced;
    return message;
}

/* A critical alert stays over a menu. If it left by itself, a press meant to dismiss it could
 * select from the menu. */
static bool stays_over_menu(const struct scheduler *scheduler, const struct page *page)
{
    return scheduler->menu && page->sched.interruption == INTERRUPTION_ANNOUNCED &&
           page->def->priority == PRIORITY_HIGH && !high_message(scheduler);
}

struct page *scheduler_front(const struct scheduler *scheduler)
{
    struct page *message = first_message(scheduler);

    if (scheduler->menu)
        return menu_cover(scheduler) ?: scheduler->menu;
    if (!message)
        return rotation_front(&scheduler->rotation) ?: scheduler->fallback;
    return (message->def->sticky ? page_over(scheduler, message) : NULL) ?: message;
}

struct page *scheduler_on_glass(const struct scheduler *scheduler)
{
    return scheduler->on_glass;
}

struct page *scheduler_current_page(const struct scheduler *scheduler)
{
    struct page *front = scheduler_front(scheduler);

    if (front->def->kind == PAGE_MESSAGE || front == scheduler->fallback ||
        front == scheduler->menu)
        return rotation_front(&scheduler->rotation);
    return front;
}

bool scheduler_is_paused(const struct scheduler *scheduler)
{
    return scheduler->rotation.paused;
}

struct page *scheduler_menu(const struct scheduler *scheduler)
{
    return scheduler->menu;
}

bool scheduler_covers_menus(const struct scheduler *scheduler)
{
    return scheduler->hid_menu || menu_cover(scheduler) == scheduler_front(scheduler);
}

void scheduler_update_page(struct scheduler *scheduler, struct page *page)
{
    unsigned old_top = rotation_top(&scheduler->rotation);

    rotation_set_rank(&scheduler->rotation, page, rank_of(page));
    if (rotation_top(&scheduler->rotation) > old_top)
        scheduler->pages_are_next = true;
}

void scheduler_push_in(struct scheduler *scheduler, struct page *page, usec_t now)
{
    struct rotation *rotation = &scheduler->rotation;
    const struct page *showing = scheduler->on_glass;

    if (showing && rotation_is_place(rotation, showing) &&
        now - scheduler->on_glass_since >= SHORTEST_LOOK)
        rotation->push_count = 0;
    rotation_push_in(rotation, page, now);
    if (rotation_front(rotation) == page)
        scheduler->pages_are_next = true;
}

static const struct page *first_sticky(const struct page_list *messages)
{
    for (size_t i = 0; i < messages->count; i++)
        if (messages->items[i]->def->sticky)
            return messages->items[i];
    return NULL;
}

void scheduler_update_message(struct scheduler *scheduler, struct page *message, bool is_new,
                              usec_t now)
{
    struct turn *turn = message->sched.turn;

    if (turn && message == scheduler->on_glass)
        turn_run_clock(turn, now);
    if (turn && (is_new || !message->def->sticky)) {
        playback_extend(&turn->playback, turn->elapsed);
        turn->length = USEC_NEVER;
    }
    if (!is_new) {
        message->sched.was_shown |= message->def->sticky && !message->sched.arrival;
        return;
    }
    message->sched.arrival = ++scheduler->rotation.last_arrival;
    message->sched.is_new = true;
    message->sched.was_shown = false;
    if (message == first_sticky(scheduler->messages))
        scheduler->pages_are_next = false;
}

bool scheduler_take_is_new(struct page *page)
{
    return TAKE(page->sched.is_new, false);
}

void scheduler_replace(struct scheduler *scheduler, struct page *old, struct page *page)
{
    struct turn *turn = old->sched.turn;

    page->sched = old->sched;
    rotation_replace(&scheduler->rotation, old, page);
    old->sched = (struct sched_entry){0};
    if (scheduler->on_glass == old)
        scheduler->on_glass = page;
    if (turn) {
        turn->page = page;
        playback_invalidate(&turn->playback);
    }
}

void scheduler_remove(struct scheduler *scheduler, struct page *page)
{
    rotation_remove(&scheduler->rotation, page);
    turn_free(TAKE_PTR(page->sched.turn));
    if (scheduler->on_glass == page)
        scheduler->on_glass = NULL;
}

void scheduler_ask(struct scheduler *scheduler, struct page *page)
{
    rotation_interrupt(&scheduler->rotation, page, INTERRUPTION_ASKED);
}

void scheduler_announce(struct scheduler *scheduler, struct page *page)
{
    rotation_interrupt(&scheduler->rotation, page, INTERRUPTION_ANNOUNCED);
    page->sched.is_new = true;
}

void scheduler_step(struct scheduler *scheduler, enum step_direction direction)
{
    rotation_step(&scheduler->rotation, scheduler_current_page(scheduler), direction);
}

void scheduler_pause(struct scheduler *scheduler, bool paused)
{
    rotation_pause(&scheduler->rotation, scheduler_current_page(scheduler), paused);
}

void scheduler_set_menu(struct scheduler *scheduler, struct page *menu)
{
    struct page *old = TAKE(scheduler->menu, menu);

    scheduler->hid_menu &= menu != NULL;
    if (!old)
        return;
    turn_free(old->sched.turn);
    old->sched = (struct sched_entry){0};
    if (scheduler->on_glass == old)
        scheduler->on_glass = NULL;
}

struct page *scheduler_end_turn_if_due(struct scheduler *scheduler, usec_t now)
{
    struct page *page = scheduler->on_glass;
    struct turn *turn = page ? page->sched.turn : NULL;

    if (!turn)
        return NULL;
    turn_run_clock(turn, now);
    if (turn->elapsed < turn->length)
        return NULL;

    scheduler->finished = TAKE_PTR(page->sched.turn);
    if (page->def->kind != PAGE_MESSAGE && !stays_over_menu(scheduler, page))
        rotation_end_turn(&scheduler->rotation, page);
    if (page->def->kind != PAGE_MESSAGE || page->def->sticky)
        scheduler->pages_are_next = page->def->sticky;
    page->sched.was_shown = page->def->sticky;
    return page;
}

static void give_glass_to(struct scheduler *scheduler, struct page *page, usec_t now)
{
    struct page *before = TAKE(scheduler->on_glass, page);

    scheduler->on_glass_since = now;
    if (before == scheduler->fallback)
        turn_free(TAKE_PTR(before->sched.turn));
    else if (before && before->sched.turn)
        playback_suspend(&before->sched.turn->playback);
}

struct turn *scheduler_take_turn(struct scheduler *scheduler, usec_t now)
{
    struct page *page = scheduler_front(scheduler);

    scheduler->hid_menu = scheduler->menu && page != scheduler->menu;
    if (page != scheduler->on_glass)
        give_glass_to(scheduler, page, now);
    else if (scheduler->finished)
        page->sched.turn = TAKE_PTR(scheduler->finished);
    turn_free(TAKE_PTR(scheduler->finished));

    if (!page->sched.turn)
        page->sched.turn = turn_new(page);
    if (page->sched.turn)
        page->sched.turn->clock_at = now;
    return page->sched.turn;
}

static bool sticky_would_move(const struct scheduler *scheduler, const struct page *sticky)
{
    const struct page_list *queue = scheduler->messages;
    bool has_peer = queue->count > 1 && queue->items[1]->def->priority == sticky->def->priority;

    /* The backlight is released at the end of its first turn. */
    return !sticky->sched.was_shown || has_peer || pages_outrank(scheduler, sticky);
}

/* The backlight is released at the end of a new alert's first turn. */
static bool holds_light(const struct page *page)
{
    return page->def->kind == PAGE_FROM_ALERTS &&
           page->sched.interruption == INTERRUPTION_ANNOUNCED;
}

usec_t scheduler_next_change(const struct scheduler *scheduler)
{
    const struct page *page = scheduler->on_glass;
    bool would_move;

    if (page == scheduler->fallback || page == scheduler->menu || stays_over_menu(scheduler, page))
        would_move = false;
    else if (page->def->kind == PAGE_MESSAGE)
        would_move = !page->def->sticky || sticky_would_move(scheduler, page);
    else
        would_move = holds_light(page) || scheduler->menu || first_message(scheduler) ||
                     rotation_would_move(&scheduler->rotation, page);
    return would_move ? turn_moment(page->sched.turn, page->sched.turn->length) : USEC_NEVER;
}

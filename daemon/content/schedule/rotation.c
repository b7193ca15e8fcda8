#include "content/schedule/rotation.h"

#include "content/schedule/turn.h"

/* This many new pages in a row, over this long, are a flood. They stop interrupting, or the
 * rotation would never be seen. */
#define FLOOD_TIME (60 * USEC_PER_SEC)
enum { FLOOD_PAGES = 10 };

/* The loop's body may end the interruption of `each`. */
#define EACH_INTERRUPTER(each, rotation)                                                           \
    for (struct page * (each) = LIST_FIRST(&(rotation)->interrupters), *following;                 \
         (each) && (following = LIST_NEXT(each, sched.interrupter_link), true);                    \
         (each) = following)

unsigned rotation_top(const struct rotation *rotation)
{
    unsigned rank = RANK_COUNT - 1;

    while (rank > 0 && rotation->rounds[rank].page_count == 0)
        rank--;
    return rank;
}

static struct page *front_without(const struct rotation *rotation, const struct page *without)
{
    unsigned top = rotation_top(rotation);

    EACH_INTERRUPTER (page, rotation)
        if (page != without &&
            (page->sched.interruption != INTERRUPTION_PUSHED || page->sched.rank == top))
            return page;
    return rotation->rounds[top].place;
}

struct page *rotation_front(const struct rotation *rotation)
{
    return front_without(rotation, NULL);
}

bool rotation_is_place(const struct rotation *rotation, const struct page *page)
{
    return rotation->rounds[page->sched.rank].place == page;
}

struct page *rotation_owed(const struct rotation *rotation)
{
    EACH_INTERRUPTER (page, rotation)
        if (page->sched.asked)
            return page;
    return NULL;
}

struct page *rotation_announced(const struct rotation *rotation)
{
    EACH_INTERRUPTER (page, rotation)
        if (page->sched.interruption == INTERRUPTION_ANNOUNCED)
            return page;
    return NULL;
}

/* The nearest other page of that rank that arrived in time, or NULL. */
static struct page *neighbour(const struct rotation *rotation, const struct page *from,
                              unsigned rank, int direction, uint64_t last_arrival, bool *wraps)
{
    const struct page_list *pages = rotation->pages;
    size_t start = page_list_position(pages, from), index = start;

    for (size_t tried = 1; tried < pages->count; tried++) {
        index = (index + pages->count + direction) % pages->count;

        struct page *page = pages->items[index];
        *wraps = index < start;
        if (page->sched.rank == rank && (*wraps || page->sched.arrival <= last_arrival))
            return page;
    }
    *wraps = true;
    return NULL;
}

static void drop_turn_if_unused(struct rotation *rotation, struct page *page)
{
    if (page && !page->sched.interruption && !rotation_is_place(rotation, page))
        turn_free(TAKE_PTR(page->sched.turn));
}

static void set_place(struct rotation *rotation, struct round *round, struct page *page)
{
    drop_turn_if_unused(rotation, TAKE(round->place, page));
}

/* A round is extended for pages that were added since it began, but only once. Otherwise a steady
 * supply at the end of the list would keep it from ever returning to the start. */
static struct page *next_in_round(struct rotation *rotation, struct round *round)
{
    struct page *from = round->place;
    unsigned rank = from->sched.rank;
    bool wraps;
    struct page *next = neighbour(rotation, from, rank, 1, round->last_arrival, &wraps);

    if (!wraps)
        return next;
    round->last_arrival = rotation->last_arrival;
    if (!round->took_latecomers || !next)
        next = neighbour(rotation, from, rank, 1, round->last_arrival, &wraps);
    round->took_latecomers = !wraps && !round->took_latecomers;
    return next;
}

static void end_interruption(struct rotation *rotation, struct page *page)
{
    if (!page->sched.interruption)
        return;
    LIST_REMOVE(page, sched.interrupter_link);
    page->sched.interruption = INTERRUPTION_NONE;
    page->sched.asked = 0;
    drop_turn_if_unused(rotation, page);
}

static void begin_interruption(struct rotation *rotation, struct page *page,
                               enum interruption interruption)
{
    if (page->sched.interruption)
        LIST_REMOVE(page, sched.interrupter_link);
    LIST_INSERT_HEAD(&rotation->interrupters, page, sched.interrupter_link);
    page->sched.interruption = MAX(page->sched.interruption, interruption);
}

static void leave_round(struct rotation *rotation, struct page *page)
{
    struct round *round = &rotation->rounds[page->sched.rank];

    if (page->sched.rank == 0)
        return;
    if (round->place == page)
        round->place = next_in_round(rotation, round);
    round->page_count--;
    page->sched.rank = 0;
}

static void join_round(struct rotation *rotation, struct page *page, unsigned rank)
{
    struct round *round = &rotation->rounds[rank];

    page->sched.rank = rank;
    if (rank > 0 && round->page_count++ == 0)
        *round = (struct round){page, .page_count = 1, .last_arrival = rotation->last_arrival};
}

void rotation_set_rank(struct rotation *rotation, struct page *page, unsigned rank)
{
    unsigned old_rank = page->sched.rank, old_top = rotation_top(rotation);
    bool was_front = rotation_front(rotation) == page;

    if (rank == old_rank)
        return;
    leave_round(rotation, page);
    join_round(rotation, page, rank);

    bool rotates = rank > 0 && rank == rotation_top(rotation);
    bool was_raised = rank > old_top || (old_rank > 0 && rank > old_rank);
    if (rank < old_rank && (rank == 0 || page->sched.interruption != INTERRUPTION_ANNOUNCED))
        end_interruption(rotation, page);
    if (rotates && was_raised && !was_front && rotation_front(rotation)->sched.rank != rank)
        begin_interruption(rotation, page, INTERRUPTION_PUSHED);
    drop_turn_if_unused(rotation, page);
}

void rotation_replace(struct rotation *rotation, struct page *old, struct page *page)
{
    if (rotation_is_place(rotation, old))
        rotation->rounds[old->sched.rank].place = page;
    if (old->sched.interruption) {
        LIST_INSERT_BEFORE(old, page, sched.interrupter_link);
        LIST_REMOVE(old, sched.interrupter_link);
    }
}

void rotation_remove(struct rotation *rotation, struct page *page)
{
    leave_round(rotation, page);
    end_interruption(rotation, page);
}

static bool is_flooded(struct rotation *rotation, usec_t now)
{
    if (rotation->push_count++ == 0)
        rotation->first_push = now;
    rotation->is_flooded |=
        rotation->push_count > FLOOD_PAGES && now - rotation->first_push >= FLOOD_TIME;
    return rotation->is_flooded;
}

/* A new page will get a turn in the rotation anyway, so a newer one may end its interruption. That
 * is not done during a pause, when no such turn comes. */
static void end_pushes(struct rotation *rotation, unsigned rank, const struct page *except)
{
    EACH_INTERRUPTER (page, rotation)
        if (page != except && page->sched.interruption == INTERRUPTION_PUSHED &&
            page->sched.rank == rank)
            end_interruption(rotation, page);
}

void rotation_push_in(struct rotation *rotation, struct page *page, usec_t now)
{
    unsigned rank = page->sched.rank;

    page->sched.arrival = ++rotation->last_arrival;
    if (rank == 0 || rank != rotation_top(rotation) || rotation_front(rotation) == page)
        return;
    if (!rotation->paused && is_flooded(rotation, now))
        return;
    if (!rotation->paused)
        end_pushes(rotation, rank, page);
    begin_interruption(rotation, page, INTERRUPTION_PUSHED);
}

void rotation_interrupt(struct rotation *rotation, struct page *page,
                        enum interruption interruption)
{
    EACH_INTERRUPTER (other, rotation)
        if (interruption == INTERRUPTION_ASKED && other->sched.interruption == INTERRUPTION_ASKED)
            end_interruption(rotation, other);
    turn_free(TAKE_PTR(page->sched.turn));
    begin_interruption(rotation, page, interruption);
    page->sched.asked = ++rotation->last_arrival;
}

void rotation_step(struct rotation *rotation, struct page *from, int direction)
{
    unsigned top = rotation_top(rotation);
    struct round *round = &rotation->rounds[top];
    bool wraps;

    if (!from)
        return;
    /* Stepping from an announced page only dismisses it. The rotation keeps its place, since nobody
     * chose to go there. */
    if (from->sched.interruption != INTERRUPTION_ANNOUNCED && top > 0) {
        struct page *next = neighbour(rotation, from, top, direction, UINT64_MAX, &wraps) ?: from;

        end_pushes(rotation, top, NULL);
        set_place(rotation, round, next);
        round->last_arrival = rotation->last_arrival;
    }
    EACH_INTERRUPTER (page, rotation)
        if (page == from || page->sched.interruption == INTERRUPTION_ASKED)
            end_interruption(rotation, page);

    struct page *front = rotation_front(rotation);
    if (front)
        rotation_interrupt(rotation, front, INTERRUPTION_ASKED);
}

void rotation_pause(struct rotation *rotation, struct page *current, bool paused)
{
    rotation->paused = paused;
    /* While a sticky message waits, the interrupter that shows may not be the latest. */
    if (paused && current && current->sched.interruption)
        begin_interruption(rotation, current, current->sched.interruption);
    if (!paused)
        end_pushes(rotation, rotation_top(rotation), rotation_front(rotation));
}

bool rotation_would_move(const struct rotation *rotation, const struct page *page)
{
    if (rotation->paused && page->sched.interruption != INTERRUPTION_ANNOUNCED)
        return false;
    return front_without(rotation, page) != page ||
           rotation->rounds[rotation_top(rotation)].page_count > 1;
}

void rotation_end_turn(struct rotation *rotation, struct page *page)
{
    struct round *round = &rotation->rounds[page->sched.rank];

    page->sched.asked = 0;
    if (!rotation->paused || page->sched.interruption == INTERRUPTION_ANNOUNCED)
        end_interruption(rotation, page);
    if (rotation->paused || round->place != page)
        return;
    round->place = next_in_round(rotation, round) ?: page;
    rotation->push_count = 0;
    rotation->is_flooded = false;
}

#include "content/schedule/rotation.h"

#include "content/schedule/turn.h"

/* So many new pages in a row, over so long a time, are a flood that would hide the rotation. */
#define FLOOD_TIME (60 * USEC_PER_SEC)
enum { FLOOD_PAGES = 10 };

/* The visit of `each` may be ended on the way. */
#define EACH_VISITOR(each, rotation)                                                               \
    for (struct page * (each) = LIST_FIRST(&(rotation)->visitors), *following;                     \
         (each) && (following = LIST_NEXT(each, seat.visit_link), true); (each) = following)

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

    EACH_VISITOR (page, rotation)
        if (page != without && (page->seat.visit != VISIT_PUSHED || page->seat.rank == top))
            return page;
    return rotation->rounds[top].place;
}

struct page *rotation_front(const struct rotation *rotation)
{
    return front_without(rotation, NULL);
}

bool rotation_is_place(const struct rotation *rotation, const struct page *page)
{
    return rotation->rounds[page->seat.rank].place == page;
}

struct page *rotation_owed(const struct rotation *rotation)
{
    EACH_VISITOR (page, rotation)
        if (page->seat.asked)
            return page;
    return NULL;
}

struct page *rotation_announced(const struct rotation *rotation)
{
    EACH_VISITOR (page, rotation)
        if (page->seat.visit == VISIT_ANNOUNCED)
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
        if (page->seat.rank == rank && (*wraps || page->seat.arrival <= last_arrival))
            return page;
    }
    *wraps = true;
    return NULL;
}

static void drop_turn_if_unused(struct rotation *rotation, struct page *page)
{
    if (page && !page->seat.visit && !rotation_is_place(rotation, page))
        turn_free(TAKE_PTR(page->seat.turn));
}

static void set_place(struct rotation *rotation, struct round *round, struct page *page)
{
    drop_turn_if_unused(rotation, TAKE(round->place, page));
}

/* A round takes in the pages that were sent since it began, but only once: otherwise a steady
 * supply at the list's end would keep it from ever getting back to the start. */
static struct page *next_in_round(struct rotation *rotation, struct round *round)
{
    struct page *from = round->place;
    unsigned rank = from->seat.rank;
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

static void end_visit(struct rotation *rotation, struct page *page)
{
    if (!page->seat.visit)
        return;
    LIST_REMOVE(page, seat.visit_link);
    page->seat.visit = VISIT_NONE;
    page->seat.asked = 0;
    drop_turn_if_unused(rotation, page);
}

static void begin_visit(struct rotation *rotation, struct page *page, enum visit visit)
{
    if (page->seat.visit)
        LIST_REMOVE(page, seat.visit_link);
    LIST_INSERT_HEAD(&rotation->visitors, page, seat.visit_link);
    page->seat.visit = MAX(page->seat.visit, visit);
}

static void leave_round(struct rotation *rotation, struct page *page)
{
    struct round *round = &rotation->rounds[page->seat.rank];

    if (page->seat.rank == 0)
        return;
    if (round->place == page)
        round->place = next_in_round(rotation, round);
    round->page_count--;
    page->seat.rank = 0;
}

static void join_round(struct rotation *rotation, struct page *page, unsigned rank)
{
    struct round *round = &rotation->rounds[rank];

    page->seat.rank = rank;
    if (rank > 0 && round->page_count++ == 0)
        *round = (struct round){page, .page_count = 1, .last_arrival = rotation->last_arrival};
}

void rotation_set_rank(struct rotation *rotation, struct page *page, unsigned rank)
{
    unsigned old_rank = page->seat.rank, old_top = rotation_top(rotation);
    bool was_front = rotation_front(rotation) == page;

    if (rank == old_rank)
        return;
    leave_round(rotation, page);
    join_round(rotation, page, rank);

    bool rotates = rank > 0 && rank == rotation_top(rotation);
    bool was_raised = rank > old_top || (old_rank > 0 && rank > old_rank);
    if (rank < old_rank && (rank == 0 || page->seat.visit != VISIT_ANNOUNCED))
        end_visit(rotation, page);
    if (rotates && was_raised && !was_front && rotation_front(rotation)->seat.rank != rank)
        begin_visit(rotation, page, VISIT_PUSHED);
    drop_turn_if_unused(rotation, page);
}

void rotation_replace(struct rotation *rotation, struct page *old, struct page *page)
{
    if (rotation_is_place(rotation, old))
        rotation->rounds[old->seat.rank].place = page;
    if (old->seat.visit) {
        LIST_INSERT_BEFORE(old, page, seat.visit_link);
        LIST_REMOVE(old, seat.visit_link);
    }
}

void rotation_remove(struct rotation *rotation, struct page *page)
{
    leave_round(rotation, page);
    end_visit(rotation, page);
}

static bool is_flooded(struct rotation *rotation, usec_t now)
{
    if (rotation->push_count++ == 0)
        rotation->first_push = now;
    rotation->is_flooded |=
        rotation->push_count > FLOOD_PAGES && now - rotation->first_push >= FLOOD_TIME;
    return rotation->is_flooded;
}

/* A page that pushed in has a turn coming in the rotation anyway, so a later one takes its visit.
 * During a pause no such turn comes, and the glass must find its way back. */
static void end_pushes(struct rotation *rotation, unsigned rank, const struct page *except)
{
    EACH_VISITOR (page, rotation)
        if (page != except && page->seat.visit == VISIT_PUSHED && page->seat.rank == rank)
            end_visit(rotation, page);
}

void rotation_push_in(struct rotation *rotation, struct page *page, usec_t now)
{
    unsigned rank = page->seat.rank;

    page->seat.arrival = ++rotation->last_arrival;
    if (rank == 0 || rank != rotation_top(rotation) || rotation_front(rotation) == page)
        return;
    if (!rotation->paused && is_flooded(rotation, now))
        return;
    if (!rotation->paused)
        end_pushes(rotation, rank, page);
    begin_visit(rotation, page, VISIT_PUSHED);
}

void rotation_visit(struct rotation *rotation, struct page *page, enum visit visit)
{
    EACH_VISITOR (other, rotation)
        if (visit == VISIT_ASKED && other->seat.visit == VISIT_ASKED)
            end_visit(rotation, other);
    turn_free(TAKE_PTR(page->seat.turn));
    begin_visit(rotation, page, visit);
    page->seat.asked = ++rotation->last_arrival;
}

void rotation_step(struct rotation *rotation, struct page *from, int direction)
{
    unsigned top = rotation_top(rotation);
    struct round *round = &rotation->rounds[top];
    bool wraps;

    if (!from)
        return;
    /* An announcement is only waved away, since nobody steered the glass there. */
    if (from->seat.visit != VISIT_ANNOUNCED && top > 0) {
        struct page *next = neighbour(rotation, from, top, direction, UINT64_MAX, &wraps) ?: from;

        end_pushes(rotation, top, NULL);
        set_place(rotation, round, next);
        round->last_arrival = rotation->last_arrival;
    }
    EACH_VISITOR (page, rotation)
        if (page == from || page->seat.visit == VISIT_ASKED)
            end_visit(rotation, page);

    struct page *front = rotation_front(rotation);
    if (front)
        rotation_visit(rotation, front, VISIT_ASKED);
}

void rotation_pause(struct rotation *rotation, struct page *current, bool paused)
{
    rotation->paused = paused;
    /* Over a sticky message, a visitor may show that is not the latest. */
    if (paused && current && current->seat.visit)
        begin_visit(rotation, current, current->seat.visit);
    if (!paused)
        end_pushes(rotation, rotation_top(rotation), rotation_front(rotation));
}

bool rotation_would_move(const struct rotation *rotation, const struct page *page)
{
    if (rotation->paused && page->seat.visit != VISIT_ANNOUNCED)
        return false;
    return front_without(rotation, page) != page ||
           rotation->rounds[rotation_top(rotation)].page_count > 1;
}

void rotation_end_turn(struct rotation *rotation, struct page *page)
{
    struct round *round = &rotation->rounds[page->seat.rank];

    page->seat.asked = 0;
    if (!rotation->paused || page->seat.visit == VISIT_ANNOUNCED)
        end_visit(rotation, page);
    if (rotation->paused || round->place != page)
        return;
    round->place = next_in_round(rotation, round) ?: page;
    rotation->push_count = 0;
    rotation->is_flooded = false;
}

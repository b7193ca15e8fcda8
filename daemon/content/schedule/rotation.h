/* The half of the scheduler that orders the pages; only scheduler.c uses it.
 *
 * Each priority has a round of its own, with a place: the page whose turn it is there. A page that
 * shows out of order is an interrupter. It goes before the places, and does not move them. */
#pragma once

#include "content/page.h"

enum { RANK_COUNT = PRIORITY_HIGH + 2 };

struct round {
    struct page *place;
    size_t page_count;
    uint64_t last_arrival; /* later pages wait for the next round */
    bool took_latecomers;
};

struct rotation {
    const struct page_list *pages;
    struct round rounds[RANK_COUNT]; /* by rank; the first stays empty */
    LIST_HEAD(, page) interrupters;  /* the latest first */
    uint64_t last_arrival;
    bool paused;

    unsigned push_count; /* of new pages, since the place last had the glass for a while */
    usec_t first_push;
    bool is_flooded;
};

/* The highest rank that has any pages, which is the one that rotates; or 0. */
unsigned rotation_top(const struct rotation *rotation);

/* The page that shows unless a message does, or NULL. */
struct page *rotation_front(const struct rotation *rotation);
bool rotation_is_place(const struct rotation *rotation, const struct page *page);

/* The latest interrupter that was asked for and has not had its turn, or NULL. */
struct page *rotation_owed(const struct rotation *rotation);
/* The latest that was announced, or NULL. */
struct page *rotation_announced(const struct rotation *rotation);

/* `page` is in the list, and this is its rank from now on. */
void rotation_set_rank(struct rotation *rotation, struct page *page, unsigned rank);
void rotation_replace(struct rotation *rotation, struct page *old, struct page *page);
/* `page` is about to leave the list. */
void rotation_remove(struct rotation *rotation, struct page *page);

void rotation_push_in(struct rotation *rotation, struct page *page, usec_t now);
void rotation_interrupt(struct rotation *rotation, struct page *page,
                        enum interruption interruption);
void rotation_step(struct rotation *rotation, struct page *from, int direction);
void rotation_pause(struct rotation *rotation, struct page *current, bool paused);

/* Whether the end of this page's turn would bring another page. */
bool rotation_would_move(const struct rotation *rotation, const struct page *page);
void rotation_end_turn(struct rotation *rotation, struct page *page);

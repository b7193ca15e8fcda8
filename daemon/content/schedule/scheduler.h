/* The scheduler decides what shows, and until when. It is pure: it reads the lists of pages and
 * messages, is told of each change to them, and takes the time as a parameter.
 *
 * Its invariants, which tests/unit/test_scheduler.c checks:
 *
 *   1. As long as messages and requests leave the glass free some of the time, every screenful of
 *      every rotating page is shown to its end.
 *   2. A turn that is interrupted goes on where it was. A turn out of order does not move the
 *      rotation's place; only a step does.
 *   3. The first message shows. A sticky one gives way only to a page that was asked for, for one
 *      turn, and to pages of a higher priority than its own, with which it alternates.
 *   4. A page that is hidden or outranked shows only when it was asked for or announced.
 *   5. During a pause the glass comes back to the same page, for as long as that exists.
 *   6. It asks to be woken only when something will change.
 *   7. An open menu goes before all of this. Only messages of high priority and announced pages
 *      cover it, and such a page of high priority stays until it is removed or stepped past.
 */
#pragma once

#include "content/page.h"
#include "content/schedule/turn.h"

enum step_direction { STEP_PREVIOUS = -1, STEP_NEXT = 1 };

struct scheduler;

/* `fallback` shows when nothing else does. NULL without memory. */
struct scheduler *scheduler_new(const struct page_list *pages, const struct page_list *messages,
                                struct page *fallback);
/* Call this before the pages are freed. */
void scheduler_free(struct scheduler *scheduler);

/* Changes to the lists: */

/* `page` was added, or its priority or whether it is hidden may have changed. */
void scheduler_update_page(struct scheduler *scheduler, struct page *page);
/* A page that was just added, or has just come back, shows at once if its priority rotates. */
void scheduler_push_in(struct scheduler *scheduler, struct page *page, usec_t now);
/* `message` was queued or replaced. `is_new` is false if it was restored, or sent again
 * unchanged. */
void scheduler_update_message(struct scheduler *scheduler, struct page *message, bool is_new,
                              usec_t now);
/* `page` takes the place and the turn of `old`. Call scheduler_update_page() or
 * scheduler_update_message() next. */
void scheduler_replace(struct scheduler *scheduler, struct page *old, struct page *page);
/* A page or message is about to leave its list. */
void scheduler_remove(struct scheduler *scheduler, struct page *page);
/* Makes each turn that has begun start again. */
void scheduler_restart_turns(struct scheduler *scheduler);

/* Navigation: */

/* Gives `page` one turn at once, from its beginning, in place of an earlier such request. */
void scheduler_ask(struct scheduler *scheduler, struct page *page);
/* The same for a new alert's page. No later request takes its turn away, and a pause does not keep
 * it on the glass. */
void scheduler_announce(struct scheduler *scheduler, struct page *page);
/* Moves the rotation to a neighbour of the current page. */
void scheduler_step(struct scheduler *scheduler, enum step_direction direction);
void scheduler_pause(struct scheduler *scheduler, bool paused);

/* Opens a menu from its beginning, or with NULL closes it. Its page is in no list. */
void scheduler_set_menu(struct scheduler *scheduler, struct page *menu);

/* For each frame, in this order: */

/* Returns the page or message whose turn is over, or NULL. A message is then to be requeued or
 * removed. */
struct page *scheduler_end_turn_if_due(struct scheduler *scheduler, usec_t now);
/* The turn to draw, whose `length` the caller then sets. NULL without memory. */
struct turn *scheduler_take_turn(struct scheduler *scheduler, usec_t now);
/* When that turn ends, if something else will show then; otherwise USEC_NEVER. */
usec_t scheduler_next_change(const struct scheduler *scheduler);

/* Returns true once for each message or announcement that has not been drawn in its present
 * form. */
bool scheduler_take_is_new(struct page *page);

/* Questions: */

/* What the last frame showed; NULL if that is gone. */
struct page *scheduler_on_glass(const struct scheduler *scheduler);
/* What the next frame will show, unless a turn ends first. */
struct page *scheduler_front(const struct scheduler *scheduler);
/* The page that shows, or would if no message did; NULL for the fallback. */
struct page *scheduler_current_page(const struct scheduler *scheduler);
bool scheduler_is_paused(const struct scheduler *scheduler);
/* The open menu, covered or not; or NULL. */
struct page *scheduler_menu(const struct scheduler *scheduler);
/* Whether something that covers menus shows next, or covered an open menu in the last frame. */
bool scheduler_covers_menus(const struct scheduler *scheduler);

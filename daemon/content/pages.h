/* The pages: put, get and remove. */
#pragma once

#include "content/edit.h"

/* The pages of the API. One that came by another way is neither replaced nor removed: -EPERM. */
extern const struct section_ops pages_section;

int pages_get(const struct content *content, const char *name, struct page **page,
              struct problem *problem);

/* For pages that are not stored, such as a client's: */

/* Creates (returns 1) or replaces (returns 0) the page of that name, and on success owns `page`. */
int pages_put(struct content *content, struct page *page, usec_t now, struct problem *problem);

/* Removes the page if it is of that kind. */
int pages_remove(struct content *content, const char *name, enum page_kind kind,
                 struct problem *problem);

/* The page's priority, duration or whether it is hidden was changed in place. */
void pages_note_change(struct content *content, struct page *page);

/* Puts a page of alerts in the place of `old`. Either may be NULL, to add one or to remove one. On
 * success it owns `page`. */
int pages_set_alert_page(struct content *content, struct page *old, struct page *page);

/* Counts a change of the page's size against the limit on all content. */
int pages_resize(struct content *content, struct page *page, size_t bytes, struct problem *problem);

/* Adds a page from the state file, past any limit so that nothing is lost. Owns `page`. */
int pages_restore(struct content *content, struct page *page);

/* A page of the file takes the name of `page`, for good. */
void pages_note_superseded(struct content *content, const struct page *page);

/* Removes the page at `index`, with no questions asked. */
void pages_drop(struct content *content, size_t index);

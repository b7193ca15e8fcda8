/* Adding, finding and removing pages. */
#pragma once

#include "content/edit.h"

/* Edits of the API's pages. A page that came another way cannot be replaced or removed: -EPERM. */
extern const struct section_ops pages_section;

int pages_get(const struct content *content, const char *name, struct page **page,
              struct problem *problem);

/* Changes that are made directly, without an edit: */

/* Creates (returns 1) or replaces (returns 0) the page of that name, and on success owns `page`. */
int pages_put(struct content *content, struct page *page, usec_t now, struct problem *problem);

/* Removes the page if it is of that kind. */
int pages_remove(struct content *content, const char *name, enum page_kind kind,
                 struct problem *problem);

/* Gives a client's page another definition, and takes the caller's reference to that. Neither
 * definition may have rows or conditions. */
void pages_redefine(struct content *content, struct page *page, struct page_def *def);

/* Puts a page of alerts in the place of `old`. A NULL `old` adds the page, and a NULL `page`
 * removes `old`. On success it takes ownership of `page`. */
int pages_set_alert_page(struct content *content, struct page *old, struct page *page);

/* Counts a change of the page's size against the limit on all content. */
int pages_resize(struct content *content, struct page *page, size_t bytes, struct problem *problem);

/* Adds a page from the state file, ignoring the limits so that nothing is lost. Owns `page`. */
int pages_restore(struct content *content, struct page *page);

/* Logs that a page from the file has replaced `page`, which is then also dropped from the state
 * file. */
void pages_note_superseded(struct content *content, const struct page *page);

/* Removes the page at `index`, without any checks. */
void pages_drop(struct content *content, size_t index);

/* A change to what may be stored, as data: so it can be checked, saved, and only then made. */
#pragma once

#include "content/content.h"

enum section {
    SECTION_PAGES,
    SECTION_MESSAGES,
    SECTION_GLYPHS,
    SECTION_VARIABLES,
    SECTION_ALERTS,
    SECTION_COUNT
};

/* With neither page nor value it removes the name; with no name either, the whole section. Edits
 * that go together are of one section, and only variables and alerts come more than one at a time.
 */
struct edit {
    enum section section;
    const char *name;
    struct page *page; /* the content owns it once the edit is made */
    json_t *value;
};

struct section_ops {
    /* Returns 1 if what is stored would change, 0 if not, or why the edits cannot be made. It
     * completes them as they will be stored: with a message's id, say, and the end of a ttl. */
    int (*check)(const struct content *content, struct edit *edits, size_t count, usec_t now,
                 struct problem *problem);
    /* Makes edits that have just passed the check. Returns 1 where that created the name. */
    int (*apply)(struct content *content, const struct edit *edits, size_t count, usec_t now,
                 struct problem *problem);
};

int edits_check(const struct content *content, struct edit *edits, size_t count, usec_t now,
                struct problem *problem);

/* Checks the edits and makes them, all or none. Returns 1 where that created the name. */
int edits_make(struct content *content, struct edit *edits, size_t count, usec_t now,
               struct problem *problem);

/* A page or message, and the one schema that the file and every transport share. */
#pragma once

#include <jansson.h>
#include <stdatomic.h>

#include "base/problem.h"
#include "base/quota.h"
#include "content/schedule/gate.h"
#include "content/schedule/seat.h"
#include "content/when.h"
#include "panel/frame.h"
#include "render/layout.h"

enum priority { PRIORITY_LOW, PRIORITY_NORMAL, PRIORITY_HIGH };
extern const char *const priority_names[];

enum page_kind {
    PAGE_FROM_FILE, /* a template unless it says otherwise; must carry its name */
    PAGE_FROM_API,
    PAGE_FROM_CLIENT, /* drawn by its painter, for as long as its client is connected */
    PAGE_FROM_ALERTS, /* shows those of one name; these pages come last in their list */
    PAGE_MESSAGE,     /* also takes `sticky` and `key`; its name is its id */
};

/* Draws a page that has no rows of its own. */
struct page_painter {
    /* Fills the cells, and may change the switches. `elapsed` counts all of the page's turns, so
     * what moves goes on from where it was. Returns the `elapsed` at which the frame next changes,
     * or USEC_NEVER. It must not change the content. */
    usec_t (*paint)(void *context, usec_t elapsed, struct frame *frame);
    /* The page came onto the glass or left it. It must not change the content either. */
    void (*set_visible)(void *context, bool visible);
};

struct page {
    char name[QUOTA_NAME_LENGTH + 1];
    enum page_kind kind;
    struct layout layout;
    struct layout stale_layout; /* has no rows unless `stale` is set */
    char *stale;
    char *key;              /* of a message, or NULL */
    enum align align;       /* of the rows that name none */
    enum overflow overflow; /* likewise */
    enum priority priority;
    bool hidden, sticky, flash;
    struct when when;
    usec_t ttl;                       /* or USEC_NEVER */
    char color_text[COLOR_TEXT_SIZE]; /* as it was written; empty for none */
    struct color color;

    const struct page_painter *painter;
    void *painter_context;

    usec_t expires; /* USEC_NEVER without a ttl, and once stale */
    bool is_stale;
    bool is_from_hook; /* a message that its sender will not offer again */
    size_t bytes;      /* as counted against the limit on content */
    struct seat seat;
    struct gate gate;
    atomic_uint other_holders;
};

/* A page with no rows and the default of each field; NULL without memory. */
struct page *page_new(enum page_kind kind);
/* Keeps a stored page's definition, which never changes, until one more page_free(). */
static inline struct page *page_hold(struct page *page)
{
    page->other_holders++;
    return page;
}
void page_free(struct page *page);
DEFINE_CLEANUP(struct page *, page_free)

/* The names of the fields that a page of this kind takes, ending with NULL. */
const char *const *page_fields(enum page_kind kind);

/* problem->field is a path within `json`, such as "lines[1].align". */
int page_from_json(struct page **page, json_t *json, enum page_kind kind, struct problem *problem);

/* What page_from_json() would make the same page of. NULL without memory. */
json_t *page_to_json(const struct page *page);

/* Whether the two were written alike, their defaults filled in. */
bool page_equal(const struct page *a, const struct page *b);

/* Whether the state file would hold the same for `page` as for `old`, which may be NULL. */
bool page_is_stored_as(const struct page *page, const struct page *old);

/* A field's value that came as text, in a query, as the type that the schema wants. */
json_t *page_field_from_text(const char *field, const char *text);

static inline bool page_is_stored(const struct page *page)
{
    return page->kind == PAGE_FROM_API || page->sticky;
}

/* Whether it is left out of the rotation. */
static inline bool page_is_hidden(const struct page *page)
{
    return page->hidden || page->gate.is_shut;
}

/* The rows that show now. */
static inline const struct layout *page_layout(const struct page *page)
{
    return page->is_stale ? &page->stale_layout : &page->layout;
}

/* The part of a page that one screen holds, as lines of cells. Rows before and after it cost
 * nothing. */
#pragma once

#include "panel/spelling.h"
#include "render/cells.h"
#include "render/layout.h"
#include "render/lookup.h"

struct page_position {
    size_t row;
    size_t line;            /* of a wrapped row */
    enum spelling spelling; /* in which that row began, and by which its lines are counted */
};

struct screen_line {
    struct cells cells;    /* may be wider than the panel */
    const struct row *row; /* NULL below the page's end */
};

struct screenful {
    struct screen_line lines[FRAME_MAX_ROWS];
    unsigned line_count;
    struct page_position next; /* where the next screenful begins; all zero after the last */
    size_t work;               /* the bytes read and the cells made to compose it */
    struct cells unfinished;   /* a wrapped row that goes on in the next screenful */
    size_t unfinished_at;      /* and the cell at which it does */
};

static inline bool page_position_is_start(struct page_position position)
{
    return position.row == 0 && position.line == 0;
}

/* Fills a screenful that is zeroed, released or emptied, and is to be released even after -ENOMEM.
 * It has no lines when the page ends before `first`. Its lines point into `layout`. Of `frame`,
 * only the size and the repertoire count. */
int screenful_compose(struct screenful *screenful, const struct layout *layout,
                      const struct value_lookup *lookup, struct page_position first,
                      const struct frame *frame);
void screenful_release(struct screenful *screenful);

/* Makes way for the next screenful of the same rows and values, which then need not expand a
 * wrapped row again. */
void screenful_empty(struct screenful *screenful);

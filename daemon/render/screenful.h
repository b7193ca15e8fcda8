/* A screenful: the part of a page that fits the panel at once, as lines of cells. Rows before and
 * after it are not expanded. */
#pragma once

#include "panel/spelling.h"
#include "render/cells.h"
#include "render/layout.h"
#include "render/value.h"

struct page_position {
    size_t row;
    size_t line;            /* of a wrapped row */
    enum spelling spelling; /* the spelling in which that row began, which decides where it wraps */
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
    size_t unfinished_at;      /* the cell of that row at which the next screenful begins */
};

static inline bool page_position_is_start(struct page_position position)
{
    return position.row == 0 && position.line == 0;
}

/* Fills a screenful, which must be zeroed, released or emptied first, and must be released even
 * after -ENOMEM. It has no lines if the page ends before `first`. Its lines point into `layout`.
 * Only the size and the charset of `frame` are used. */
int screenful_compose(struct screenful *screenful, const struct layout *layout,
                      const struct value_lookup *lookup, struct page_position first,
                      const struct frame *frame);
void screenful_release(struct screenful *screenful);

/* Prepares for the next screenful of the same rows and values. Unlike screenful_release(), it keeps
 * a wrapped row that goes on, which then need not be expanded again. */
void screenful_empty(struct screenful *screenful);

/* Rewrites a row's Cyrillic and Greek in the given spelling. In Latin letters the row may grow. */
void respell(struct cells *cells, enum spelling spelling);

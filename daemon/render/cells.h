/* Turns text into cells, one for each grapheme, normalised and without control characters. */
#pragma once

#include <stddef.h>

#include "base/quota.h"
#include "panel/frame.h"

/* Enough for the longest row, even if each character is a voiced kana that takes two cells. A row
 * that its values make longer still is cut here. */
enum { CELLS_MAX = 2 * QUOTA_ROW_CHARACTERS };
/* Invisible text takes no cells but still takes time, so a row is also cut after this many
 * bytes. */
enum { CELLS_MOST_BYTES = 4 * CELLS_MAX };

struct span {
    size_t start, count;
};

/* A growable array of cells. Start it zeroed, with CLEANUP(cells_release). */
struct cells {
    struct cell *at;
    size_t count, capacity;
    size_t bytes_read;     /* the work done so far, in bytes of text */
    struct span values[8]; /* where the first few long values lie, for similarity.h */
    size_t value_count;
    bool out_of_memory; /* an append failed; check it once, after the last */
};

void cells_release(struct cells *cells);
/* Empties the array for another row, and keeps its memory. */
void cells_reset(struct cells *cells);
void cells_append(struct cells *cells, struct cell cell);
void cells_append_spaces(struct cells *cells, size_t count);

/* Appends UTF-8 text. A tab or line end becomes one space; terminal escapes, other controls and
 * zero-width characters are dropped; a voiced kana takes a second cell for its mark. */
void cells_append_text(struct cells *cells, const char *text, size_t size);
/* The same into new cells, which the caller releases. NULL gives none. */
struct cells cells_from_text(const char *text);

/* Notes that the cells from `start` on are one placeholder's value. */
void cells_mark_value(struct cells *cells, size_t start);

static inline bool cells_are_full(const struct cells *cells)
{
    return cells->count == CELLS_MAX || cells->bytes_read >= CELLS_MOST_BYTES;
}

static inline struct cell cell_of(uint32_t character)
{
    return (struct cell){.character = character};
}

static inline bool cell_is_space(const struct cell *cell)
{
    return cell->character == ' ' && !cell->has_glyph;
}

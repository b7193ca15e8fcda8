#include "render/respell.h"

#include "base/macro.h"

static void append_letter(struct cells *cells, struct letter letter, enum spelling spelling)
{
    char roman[ROMAN_SIZE];

    if (spelling == SPELLING_CAPITALS) {
        cells_append(cells, cell_of(capital_of(letter.character)));
        return;
    }
    romanize(letter, roman);
    for (const char *at = roman; *at; at++)
        cells_append(cells, cell_of((uint32_t)*at));
}

/* The cell at `index` of `written` has become `added` cells more. */
static void move_values(struct cells *cells, const struct cells *written, size_t index,
                        size_t added)
{
    for (size_t i = 0; i < written->value_count; i++) {
        if (index < written->values[i].start)
            cells->values[i].start += added;
        else if (index - written->values[i].start < written->values[i].count)
            cells->values[i].count += added;
    }
}

void respell(struct cells *cells, enum spelling spelling)
{
    if (spelling == SPELLING_AS_WRITTEN)
        return;

    CLEANUP(cells_release) struct cells written = *cells;
    cells->at = NULL;
    cells->count = cells->capacity = 0;
    for (size_t i = 0; i < written.count && cells->count < CELLS_MAX; i++) {
        size_t start = cells->count;
        struct letter letter;

        if (spelling_finds_letter(written.at, written.count, i, &letter))
            append_letter(cells, letter, spelling);
        else
            cells_append(cells, written.at[i]);
        if (cells->count > start + 1)
            move_values(cells, &written, i, cells->count - start - 1);
    }
}

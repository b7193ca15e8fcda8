#include "render/similarity.h"

#include <utf8proc.h>

#include "base/macro.h"

enum {
    /* Texts are compared as sets of n-grams: runs of this many letters, in any position. */
    NGRAM_LETTERS = 4,
    /* Fewer new letters than this are only a unit, a weekday or a state, and no reason to start
     * again. */
    LEAST_NEW_LETTERS = 8,
    SET_BITS_LOG = 15,
};

struct run_set {
    uint8_t bits[(1 << SET_BITS_LOG) / 8];
};

struct ngram {
    uint64_t letters; /* the last few, 16 bits each */
    size_t length;
};

static bool is_letter(const struct cell *cell)
{
    utf8proc_category_t category = utf8proc_category((int32_t)cell->character);

    return !cell->has_glyph && category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
}

/* Returns whether the run now has NGRAM_LETTERS letters. */
static bool ngram_add(struct ngram *ngram, const struct cell *cell)
{
    if (!is_letter(cell))
        return false;
    ngram->letters = ngram->letters << 16 | (uint16_t)cell->character;
    return ++ngram->length >= NGRAM_LETTERS;
}

/* Fibonacci hashing. */
static unsigned bit_of(const struct ngram *ngram)
{
    return ngram->letters * UINT64_C(0x9E3779B97F4A7C15) >> (64 - SET_BITS_LOG);
}

static bool span_differs(const struct run_set *known, const struct cells *line, struct span span)
{
    size_t end = MIN(span.start + span.count, line->count), runs = 0, unknown = 0;
    struct ngram ngram = {0};

    for (size_t i = span.start; i < end; i++) {
        if (!ngram_add(&ngram, &line->at[i]))
            continue;
        runs++;
        unknown += !(known->bits[bit_of(&ngram) / 8] & 1U << bit_of(&ngram) % 8);
    }
    return unknown + NGRAM_LETTERS - 1 >= LEAST_NEW_LETTERS && 2 * unknown > runs;
}

bool similarity_is_low(const struct cells *before, const struct cells *line)
{
    struct run_set known = {0};
    struct ngram ngram = {0};

    for (size_t i = 0; i < before->count; i++)
        if (ngram_add(&ngram, &before->at[i]))
            known.bits[bit_of(&ngram) / 8] |= 1U << bit_of(&ngram) % 8;
    for (size_t i = 0; i < line->value_count; i++)
        if (span_differs(&known, line, line->values[i]))
            return true;
    return span_differs(&known, line, (struct span){0, line->count});
}

#include "panel/spelling.h"

#include "base/macro.h"
#include "panel/hd44780/instruction.h"
#include "panel/ration.h"
#include "panel/rom.h"

enum {
    /* What follows in a longer line is left to spelling_fit_frame(), which bounds the work. */
    MOST_CELLS_WEIGHED = 1024,
    /* Graphs and big digits get the same room whatever they show, so that a change of a value does
     * not change the spelling. Each needs one more slot where the ROM has no full block. */
    SLOTS_FOR_BARS = 1,
    SLOTS_FOR_COLUMNS = 3,
    SLOTS_FOR_DIGITS = 3,
    MEMO_SIZE = 128,
    TOO_MANY = CGRAM_SLOTS + 1,
};

/* A bitmap's dots as one number. */
typedef uint64_t bitmap_id;
#define NO_BITMAP ((bitmap_id)0)
#define NO_DRAWING UINT64_MAX

struct bitmaps {
    struct {
        bitmap_id id;
        size_t last_seen;
    } at[TOO_MANY];
    unsigned count; /* it stays at TOO_MANY, once there */
};

struct scales {
    enum rom rom;
    enum spelling spelling;
    struct bitmaps still; /* of the lines that do not move */
    unsigned level_slots, stroke_slots;
    struct {
        uint32_t character;
        bitmap_id id;
    } memo[MEMO_SIZE]; /* finding a character's form takes a search through several tables */
};

static uint32_t character_at(const struct cell *cells, size_t count, size_t index)
{
    return index < count && !cells[index].has_glyph ? cells[index].character : 0;
}

bool spelling_finds_letter(const struct cell *cells, size_t count, size_t index,
                           struct letter *letter)
{
    uint32_t character = character_at(cells, count, index);

    if (character < U'Ά')
        return false;
    *letter = (struct letter){character_at(cells, count, index - 1), character,
                              character_at(cells, count, index + 1)};
    if (!is_greek_letter(character))
        return is_cyrillic_letter(character);
    /* Alone, any but these two words is a symbol. */
    return is_greek_letter(letter->before) || is_greek_letter(letter->after) ||
           capital_of(character) == U'Ο' || capital_of(character) == U'Η';
}

static bitmap_id id_of(const struct glyph *dots)
{
    bitmap_id id;

    memcpy(&id, dots->rows, sizeof id);
    return id;
}

/* The bitmap that a character must have, as a quotation mark or an accent need not. */
static bitmap_id look_up_need(enum rom rom, const struct cell *cell)
{
    struct image_cell form = rom_best_form(rom, cell);
    bool is_letter = is_cyrillic_or_greek(cell->character);

    if (is_letter && !is_cyrillic_or_greek(form.character))
        return NO_DRAWING;
    if (!form.in_cgram || (!is_letter && ration_loses_little(form.character, rom)))
        return NO_BITMAP;
    return id_of(&form.dots);
}

static bitmap_id need_of_character(struct scales *scales, uint32_t character)
{
    __auto_type known = &scales->memo[character % MEMO_SIZE];

    if (known->character != character) {
        known->character = character;
        known->id = look_up_need(scales->rom, &(struct cell){.character = character});
    }
    return known->id;
}

static void reserve_for_graphic(struct scales *scales, const struct cell *cell)
{
    bool is_column = cell->character >= U'▁' && cell->character <= U'▇';

    if (cell->role == GLYPH_STROKE)
        scales->stroke_slots = SLOTS_FOR_DIGITS;
    else
        scales->level_slots =
            MAX(scales->level_slots, is_column ? SLOTS_FOR_COLUMNS : (unsigned)SLOTS_FOR_BARS);
}

static bitmap_id weigh_cell(struct scales *scales, const struct spelling_line *line, size_t index)
{
    const struct cell *cell = &line->cells[index];
    struct letter letter;

    if (cell->has_glyph && cell->role == GLYPH_PICTURE)
        return id_of(&cell->glyph);
    if (cell->has_glyph) {
        reserve_for_graphic(scales, cell);
        return NO_BITMAP;
    }
    if (scales->spelling == SPELLING_CAPITALS &&
        spelling_finds_letter(line->cells, line->count, index, &letter))
        return need_of_character(scales, capital_of(cell->character));
    return need_of_character(scales, cell->character);
}

static unsigned find_bitmap(const struct bitmaps *bitmaps, bitmap_id id)
{
    unsigned i = 0;

    while (i < bitmaps->count && bitmaps->at[i].id != id)
        i++;
    return i;
}

static void add_bitmap(struct bitmaps *bitmaps, bitmap_id id, size_t now)
{
    if (id == NO_DRAWING)
        bitmaps->count = TOO_MANY;
    if (id == NO_BITMAP || bitmaps->count == TOO_MANY)
        return;

    unsigned i = find_bitmap(bitmaps, id);
    bitmaps->at[i].id = id;
    bitmaps->at[i].last_seen = now;
    bitmaps->count = MAX(bitmaps->count, i + 1);
}

static void drop_bitmap_last_seen(struct bitmaps *bitmaps, size_t then)
{
    for (unsigned i = 0; i < bitmaps->count; i++)
        if (bitmaps->at[i].last_seen == then)
            bitmaps->at[i] = bitmaps->at[--bitmaps->count];
}

/* The most bitmaps that the line ever adds to those that stand still. A marquee's end is followed
 * by its beginning. */
static unsigned weigh_moving_line(struct scales *scales, const struct spelling_line *line)
{
    size_t count = MIN(line->count, (size_t)MOST_CELLS_WEIGHED);
    struct bitmaps shown = {0};
    unsigned most = 0;

    for (size_t step = 0; step < count + line->window && most < TOO_MANY; step++) {
        bitmap_id id = weigh_cell(scales, line, step % count);

        drop_bitmap_last_seen(&shown, step - line->window);
        if (find_bitmap(&scales->still, id) == scales->still.count)
            add_bitmap(&shown, id, step);
        most = MAX(most, shown.count);
    }
    return most;
}

static bool lines_fit(const struct spelling_line *lines, unsigned count, enum rom rom,
                      enum spelling spelling)
{
    struct scales scales = {.rom = rom, .spelling = spelling};
    unsigned slots = 0;

    for (const struct spelling_line *line = lines; line < lines + count; line++)
        for (size_t i = 0; line->count <= line->window && i < line->count; i++)
            add_bitmap(&scales.still, weigh_cell(&scales, line, i), i);
    for (const struct spelling_line *line = lines; line < lines + count; line++)
        if (line->count > line->window)
            slots += weigh_moving_line(&scales, line);

    unsigned graphic_slots = scales.level_slots + scales.stroke_slots;
    bool needs_block = graphic_slots > 0 && need_of_character(&scales, U'█') != NO_BITMAP;
    return slots + scales.still.count + graphic_slots + needs_block <= CGRAM_SLOTS;
}

static bool has_letters(const struct spelling_line *lines, unsigned count)
{
    struct letter letter;

    for (const struct spelling_line *line = lines; line < lines + count; line++)
        for (size_t i = 0; i < line->count; i++)
            if (spelling_finds_letter(line->cells, line->count, i, &letter))
                return true;
    return false;
}

static bool screen_fits(const struct spelling_line *lines, unsigned count, struct size size,
                        struct repertoire repertoire, enum spelling spelling)
{
    unsigned rows_each = size_rows_per_controller(size);

    for (unsigned first = 0; first < count; first += rows_each) {
        unsigned own = MIN(rows_each, count - first);

        if (has_letters(lines + first, own) &&
            (repertoire.is_latin_only || !lines_fit(lines + first, own, repertoire.rom, spelling)))
            return false;
    }
    return true;
}

enum spelling spelling_choose(const struct spelling_line *lines, unsigned count, struct size size,
                              struct repertoire repertoire)
{
    enum spelling spelling = SPELLING_AS_WRITTEN;

    while (spelling < SPELLING_LATIN && !screen_fits(lines, count, size, repertoire, spelling))
        spelling++;
    return spelling;
}

static void respell_in_place(struct cell *cells, size_t count, enum spelling spelling)
{
    struct cell written[FRAME_MAX_COLS];
    struct letter letter;

    memcpy(written, cells, count * sizeof *cells);
    for (size_t i = 0; i < count; i++)
        if (spelling_finds_letter(written, count, i, &letter))
            cells[i].character = spelling == SPELLING_CAPITALS
                                     ? capital_of(letter.character)
                                     : (uint32_t)romanize_in_place(letter);
}

void spelling_fit_frame(struct frame *frame, struct repertoire repertoire)
{
    struct spelling_line lines[FRAME_MAX_ROWS] = {0};
    struct size size = frame->size;

    for (unsigned row = 0; row < size.rows; row++)
        lines[row] = (struct spelling_line){frame->cells[row], size.cols, size.cols};

    enum spelling spelling = spelling_choose(lines, size.rows, size, repertoire);
    for (unsigned row = 0; spelling != SPELLING_AS_WRITTEN && row < size.rows; row++)
        respell_in_place(frame->cells[row], size.cols, spelling);
}

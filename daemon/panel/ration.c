#include "panel/ration.h"

#include <utf8proc.h>

#include "base/macro.h"
#include "panel/hd44780/instruction.h"
#include "panel/rom.h"

enum { MOST_CLAIMS = FRAME_MAX_ROWS * FRAME_MAX_COLS };

/* What a reader loses with one cell's bitmap. */
enum harm {
    HARM_PUNCTUATION = 4, /* “ as " */
    HARM_SAME_LETTER = 8, /* é as e */
    HARM_SYMBOL = 30,
    HARM_UNREADABLE = 40,
    HARM_STROKE = 1000,
};

/* A bitmap that many cells want counts for more, but not so much as to outweigh any icon. */
enum { MOST_CELLS_COUNTED = 3 };

/* All the claims to one bitmap. */
struct demand {
    struct image_cell form;
    enum glyph_role role;
    enum standing standing;
    unsigned cell_count;
    bool was_shown, is_granted;
};

struct demands {
    enum rom rom;
    struct demand at[MOST_CLAIMS];
    unsigned count;
    /* What a level may be drawn as: the blank, A00's block, and each level that has a slot. */
    struct image_cell levels[2 + CGRAM_SLOTS];
    unsigned level_count;
};

static struct demand *demand_for(struct demands *demands, const struct claim *claim)
{
    for (unsigned i = 0; i < demands->count; i++) {
        if (glyph_equal(&demands->at[i].form.dots, &claim->cell->dots))
            return &demands->at[i];
    }
    demands->at[demands->count] = (struct demand){.form = *claim->cell, .role = claim->role};
    return &demands->at[demands->count++];
}

static unsigned dots_apart(const struct glyph *a, const struct glyph *b)
{
    unsigned count = 0;

    for (size_t y = 0; y < GLYPH_HEIGHT; y++)
        count += __builtin_popcount(a->rows[y] ^ b->rows[y]);
    return count;
}

static const struct image_cell *nearest_level(const struct demands *demands,
                                              const struct glyph *dots)
{
    const struct image_cell *nearest = &demands->levels[0];

    for (unsigned i = 1; i < demands->level_count; i++) {
        if (dots_apart(&demands->levels[i].dots, dots) <= dots_apart(&nearest->dots, dots))
            nearest = &demands->levels[i];
    }
    return nearest;
}

static enum harm picture_harm(uint32_t character, enum rom rom)
{
    uint32_t stand_in = rom_plain_form(rom, character).character;
    utf8proc_category_t category = utf8proc_category((int32_t)character);

    if (stand_in == '?' || stand_in == '*' || character == '\\')
        return HARM_UNREADABLE;
    if (category >= UTF8PROC_CATEGORY_PC && category <= UTF8PROC_CATEGORY_PO)
        return HARM_PUNCTUATION;
    return category > UTF8PROC_CATEGORY_LO ? HARM_SYMBOL : HARM_SAME_LETTER;
}

bool ration_loses_little(uint32_t character, enum rom rom)
{
    return picture_harm(character, rom) <= HARM_SAME_LETTER;
}

static unsigned harm_of(const struct demands *demands, const struct demand *demand)
{
    unsigned harm = HARM_STROKE;

    if (demand->role == GLYPH_PICTURE) {
        harm = picture_harm(demand->form.character, demands->rom);
    } else if (demand->role == GLYPH_LEVEL) {
        /* One dot off in a bar weighs like an accent, and half a cell like an icon. */
        const struct glyph *dots = &demand->form.dots;
        unsigned apart = dots_apart(&nearest_level(demands, dots)->dots, dots);
        harm = apart * apart / GLYPH_HEIGHT;
    }
    harm *= 1 + MIN(demand->cell_count, MOST_CELLS_COUNTED);
    /* A near tie goes to the bitmap that is showing, so that live values do not swap them. */
    return demand->was_shown ? harm + harm / 2 : harm;
}

static void grant_one(struct demands *demands)
{
    struct demand *best = NULL;
    unsigned best_harm = 0;

    for (struct demand *each = demands->at; each < demands->at + demands->count; each++) {
        if (each->is_granted || (best && each->standing < best->standing))
            continue;
        unsigned harm = harm_of(demands, each);
        if (!best || each->standing > best->standing || harm > best_harm) {
            best = each;
            best_harm = harm;
        }
    }
    if (!best)
        return;
    best->is_granted = true;
    if (best->role != GLYPH_PICTURE)
        demands->levels[demands->level_count++] = best->form;
}

static void add_rom_level(struct demands *demands, uint32_t character)
{
    struct image_cell form = rom_plain_form(demands->rom, character);

    if (form.character == character)
        demands->levels[demands->level_count++] = form;
}

static struct image_cell degraded_form(const struct demands *demands, const struct claim *claim)
{
    /* The lowest column of a sparkline is better as '_' than as the blank that is nearest. */
    if (claim->role == GLYPH_LEVEL && claim->cell->character != U'▁')
        return *nearest_level(demands, &claim->cell->dots);
    return rom_plain_form(demands->rom, claim->cell->character);
}

void ration_slots(const struct claim *claims, unsigned count, enum rom rom)
{
    struct demands demands = {.rom = rom};

    for (const struct claim *claim = claims; claim < claims + count; claim++) {
        struct demand *demand = demand_for(&demands, claim);

        demand->role = MAX(demand->role, claim->role);
        demand->standing = MAX(demand->standing, claim->standing);
        demand->was_shown |= claim->was_shown;
        demand->cell_count++;
    }
    if (demands.count <= CGRAM_SLOTS)
        return;

    add_rom_level(&demands, ' ');
    add_rom_level(&demands, U'█');
    for (unsigned slot = 0; slot < CGRAM_SLOTS; slot++)
        grant_one(&demands);
    for (const struct claim *claim = claims; claim < claims + count; claim++) {
        if (!demand_for(&demands, claim)->is_granted)
            *claim->cell = degraded_form(&demands, claim);
    }
}

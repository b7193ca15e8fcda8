#include "panel/rom.h"

#include <uchar.h>

#include "font/font.h"
#include "font/lookalikes.h"

enum { FIRST_CODE = 0x10, CODE_COUNT = 0x100 - FIRST_CODE, NO_CODE = 0 };

/* Sixteen codes a line, each as the character that the font draws for it. Left out (\0) are blanks,
 * the letters of A00 that are cut off on 5x8 glass, shapes that match no character of the font,
 * and codes that makers' tables disagree on. */
/* clang-format off */
static const char32_t roms[ROM_COUNT][CODE_COUNT + 1] = {
    [ROM_A00] =
        U"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
        U" !\"#$%&'()*+,-./"
        U"0123456789:;<=>?"
        U"@ABCDEFGHIJKLMNO"
        U"PQRSTUVWXYZ[¥]^_"
        U"`abcdefghijklmno"
        U"pqrstuvwxyz{|}→←"
        U"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
        U"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
        U"\0。「」、·ヲァィゥェォャュョッ"
        U"ーアイウエオカキクケコサシスセソ"
        U"タチツテトナニヌネノハヒフヘホマ"
        U"ミムメモヤユヨラリルレロワン゛°"
        U"αäβεµσρ\0√\0\0\0¢₤ñö"
        U"\0\0θ∞ΩüΣπ\0\0千万円÷\0█",
    [ROM_A02] =
        U"▶◀“”⏫⏬●↲↑↓→←≤≥▲▼"
        U" !\"#$%&'()*+,-./"
        U"0123456789:;<=>?"
        U"@ABCDEFGHIJKLMNO"
        U"PQRSTUVWXYZ[\\]^_"
        U"`abcdefghijklmno"
        U"pqrstuvwxyz{|}~⌂"
        U"БДЖЗИЙЛΠУЦЧШЩЪЫЭ"
        U"α♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩"
        U"⏸¡¢£¤¥¦§ƒ©ª«ЮЯ®‘"
        U"°±²³₧µ¶·ω¹º»¼½¾¿"
        U"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ"
        U"ÐÑÒÓÔÕÖ×ΦÙÚÛÜÝÞß"
        U"àáâãäåæçèéêëìíîï"
        U"ðñòóôõö÷øùúûüýþÿ",
    [ROM_WESTERN] =
        U"±≡\0\0\0\0\0\0\0\0≈\0\0\0²³"
        U" !\"#$%&'()*+,-./"
        U"0123456789:;<=>?"
        U"@ABCDEFGHIJKLMNO"
        U"PQRSTUVWXYZ[\\]^_"
        U"`abcdefghijklmno"
        U"pqrstuvwxyz{|}~\0"
        U"ÇüéâäàåçêëèïîìÄÅ"
        U"ÉæÆôöòûùÿÖÜñÑªº¿"
        U"áíóú¢£¥\0ƒ¡ÃãÕõØø"
        U"\0¨°\0´½¼×÷≤≥«»≠√\0"
        U"\0\0∞\0↲↑↓→←\0\0\0\0•®©"
        U"™†§¶ΓΔΘΛΞΠΣ\0ΦΨΩα"
        U"βγδεζηθιĸλµνξπρσ"
        U"τυχψω▼▶◀",
    [ROM_CYRILLIC] =
        U"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
        U" !\"#$%&'()*+,-./"
        U"0123456789:;<=>?"
        U"@ABCDEFGHIJKLMNO"
        U"PQRSTUVWXYZ[¢]^_"
        U"`abcdefghijklmno"
        U"pqrstuvwxyz\0\0\0↲\0"
        U"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
        U"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
        U"БΓËЖЗИЙЛΠУΦЧШЪЫЭ"
        U"ЮЯбвгëжзийĸлмнпт"
        U"чшъыьэюя«»\0\0\0¿\0£"
        U"\0\0\0\0\0\0\0\0\0↑↓\0\0\0\0\0"
        U"ДЦЩдфцщ\0\0\0\0\0\0\0\0\0"
        U"¼\0½¾\0\0\0\0\0\0\0\0\0§¶█",
    /* The KS0073 and its kin have other characters even for $, @ and the brackets. */
    [ROM_ASCII] =
        U"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
        U" !\"#\0%&'()*+,-./"
        U"0123456789:;<=>?"
        U"\0ABCDEFGHIJKLMNO"
        U"PQRSTUVWXYZ\0\0\0\0\0"
        U"\0abcdefghijklmno"
        U"pqrstuvwxyz",
};
/* clang-format on */

uint32_t rom_character(enum rom rom, uint8_t code)
{
    return code < FIRST_CODE ? 0 : roms[rom][code - FIRST_CODE];
}

static uint8_t find_code(enum rom rom, uint32_t shape)
{
    if (shape < 0x100 && rom_character(rom, shape) == shape)
        return shape;
    for (unsigned i = 0; i < CODE_COUNT && shape != 0; i++) {
        if (roms[rom][i] == shape)
            return FIRST_CODE + i;
    }
    return NO_CODE;
}

/* The letters of A02 stand one row lower than the font's. Blocks must meet the cell's edges. */
static struct glyph on_baseline(enum rom rom, uint32_t shape, const struct glyph *drawing)
{
    struct glyph lowered = {0};
    bool is_block = shape >= U'▀' && shape <= U'▟';

    if (rom != ROM_A02 || is_block || drawing->rows[GLYPH_HEIGHT - 1] != 0)
        return *drawing;
    memcpy(lowered.rows + 1, drawing->rows, GLYPH_HEIGHT - 1);
    return lowered;
}

/* Fills in `form` and returns true if the ROM has `character`, or one that looks the same. */
static bool find_in_rom(enum rom rom, uint32_t character, struct image_cell *form)
{
    uint32_t shape = lookalike_of(character);
    uint8_t code = find_code(rom, shape);

    if (code == NO_CODE)
        return false;
    *form = (struct image_cell){.character = code == ' ' ? ' ' : character,
                                .code = code,
                                .dots = on_baseline(rom, shape, font_find(shape))};
    return true;
}

/* A ROM character that reads better than a transliteration would, if the ROM has it. */
static uint32_t near_relative(uint32_t character)
{
    if (character == U'ß')
        return U'β';
    return character == U'£' ? U'₤' : character;
}

struct image_cell rom_plain_form(enum rom rom, uint32_t character)
{
    struct image_cell form;

    while (!find_in_rom(rom, character, &form) &&
           !find_in_rom(rom, near_relative(character), &form))
        character = transliterate(lookalike_of(character));
    return form;
}

static struct image_cell bitmap_form(enum rom rom, uint32_t character, struct glyph dots)
{
    return (struct image_cell){.character = character,
                               .is_custom = true,
                               .code = rom_plain_form(rom, character).code,
                               .dots = dots};
}

static struct image_cell character_form(enum rom rom, uint32_t character)
{
    struct image_cell form;

    while (!find_in_rom(rom, character, &form)) {
        uint32_t shape = lookalike_of(character);
        const struct glyph *drawing = font_find(shape);

        if (drawing)
            return bitmap_form(rom, character, on_baseline(rom, shape, drawing));
        character = transliterate(shape);
    }
    return form;
}

/* Only the blank and the block are known to be the same, dot for dot, in every maker's ROM. */
static struct image_cell glyph_form(enum rom rom, const struct cell *cell)
{
    struct image_cell form;

    if (glyph_equal(&cell->glyph, font_find(' ')))
        return rom_plain_form(rom, ' ');
    if (glyph_equal(&cell->glyph, font_find(U'█')) && find_in_rom(rom, U'█', &form))
        return form;
    return bitmap_form(rom, cell->character, cell->glyph);
}

static bool stands_for_code(uint32_t character)
{
    return (character & ~0xFFU) == CHARACTER_OF_CODE_0 && (character & 0xFF) >= FIRST_CODE;
}

uint32_t rom_reading(enum rom rom, uint32_t character)
{
    return stands_for_code(character) ? rom_character(rom, character & 0xFF) ?: '?' : character;
}

/* The glass shows the code itself, also where lcdd does not know what it looks like. */
static struct image_cell code_form(enum rom rom, uint32_t character)
{
    struct image_cell form = rom_plain_form(rom, rom_reading(rom, character));

    form.code = character & 0xFF;
    return form;
}

struct image_cell rom_best_form(enum rom rom, const struct cell *cell)
{
    /* A cell that was never painted is blank. */
    uint32_t character = cell->character ? cell->character : ' ';

    if (stands_for_code(character) && !cell->has_glyph)
        return code_form(rom, character);
    return cell->has_glyph ? glyph_form(rom, cell) : character_form(rom, character);
}

#include "setup/rom_page.h"

#include "base/macro.h"

/* 5C alone would take the ST7032 for an A00, which it is only up to DF. */
static const uint8_t codes[] = {'R', 'O', 'M', ' ', 0x5C, 0xE0, 0xE1};

static const struct rom_look looks[ROM_COUNT] = {
    [ROM_A00] = {"ROM ¥αä", "a yen sign, a Greek alpha, an a with two dots"},
    [ROM_A02] = {"ROM \\àá", "a backslash, two a's with accents"},
    [ROM_WESTERN] = {"ROM \\βγ", "a backslash, a Greek beta and gamma"},
    [ROM_CYRILLIC] = {"ROM ¢ДЦ", "a cent sign, two Russian capitals"},
    [ROM_ASCII] = {"Anything else", "other signs than these"},
};

void rom_page_draw(struct image *image)
{
    for (unsigned col = 0; col < MIN(sizeof codes, image->size.cols); col++)
        image->cells[0][col].code = codes[col];
}

struct rom_look rom_page_look(enum rom rom)
{
    return looks[rom];
}

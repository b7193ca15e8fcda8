/* The test page that tells the character ROMs apart. No controller can be asked which it has: a
 * read gives codes, and not dots. */
#pragma once

#include "panel/image.h"

/* What a person sees of the page on a module with one ROM. */
struct rom_look {
    const char *row;   /* as UTF-8 for a terminal; "Anything else" for ROM_ASCII */
    const char *words; /* the same in plain ASCII words, to follow "ROM and" */
};

/* Draws the page over the first row of a blank image. It needs seven columns. */
void rom_page_draw(struct image *image);

/* In the order of `enum rom`, these make a list to choose from. */
struct rom_look rom_page_look(enum rom rom);

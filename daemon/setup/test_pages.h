/* Test pages, which the user compares with what the glass shows. */
#pragma once

#include <stdio.h>

#include "panel/image.h"
#include "setup/dialog.h"

/* What the ROM page looks like on a module with one particular ROM. */
struct rom_look {
    const char *row;   /* as UTF-8 for a terminal; "Anything else" for ROM_ASCII */
    const char *words; /* the same in plain ASCII words, to follow "ROM and" */
};

/* The ROM page tells the character ROMs apart. No controller can be asked which it has, because a
 * read gives codes and not dots. It is drawn over the first row of a blank image, and needs seven
 * columns. */
void rom_page_draw(struct image *image);

struct rom_look rom_page_look(enum rom rom);

/* Asks which ROM the user sees, while the ROM page shows. Returns an enum rom. */
int rom_page_ask(struct dialog *dialog, int fallback);

/* The ruler shows whether the size is right: each row has its letter, and then counts the
 * columns. */
void ruler_draw(struct image *image);

/* Prints what the ruler should look like. */
void ruler_print(struct size size, FILE *out);

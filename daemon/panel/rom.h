/* The character ROMs, and how each can show a cell. */
#pragma once

#include "panel/image.h"

/* The character at `code`, or 0 for a CGRAM code and for one that lcdd never uses. */
uint32_t rom_character(enum rom rom, uint8_t code);

/* What a person reads for a cell's character: itself, unless it stands for a ROM code. */
uint32_t rom_reading(enum rom rom, uint32_t character);

/* The best way to show `cell`: a ROM code, or else a bitmap with its fallback's code. */
struct image_cell rom_best_form(enum rom rom, const struct cell *cell);

/* The best way to show `character` without a bitmap. */
struct image_cell rom_plain_form(enum rom rom, uint32_t character);

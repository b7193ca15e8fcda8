/* What to show for a character that has no drawing, or no CGRAM slot. */
#pragma once

#include <stdint.h>

/* The character that this one cannot be told from in 5x8 dots, such as 'A' for Cyrillic 'А' or '♥'
 * for an emoji heart. Otherwise the character itself. */
uint32_t lookalike_of(uint32_t character);

/* One step towards ASCII, with some loss: 'й' gives 'j', and 'ệ' gives 'e'. Repeated steps end at
 * '?'. */
uint32_t transliterate(uint32_t character);

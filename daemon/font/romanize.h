/* Cyrillic and Greek words in Latin letters, by their sound. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { ROMAN_SIZE = sizeof "shch" };

/* A letter between its neighbours, which are 0 where there is none. */
struct letter {
    uint32_t before, character, after;
};

bool is_cyrillic_letter(uint32_t character);
bool is_greek_letter(uint32_t character);

static inline bool is_cyrillic_or_greek(uint32_t character)
{
    return is_cyrillic_letter(character) || is_greek_letter(character);
}

/* The letter as it is written among capitals, where Greek has no accents. */
uint32_t capital_of(uint32_t character);

/* Up to four ASCII letters; "?" for a letter of a language that is not known here. */
void romanize(struct letter letter, char roman[ROMAN_SIZE]);

/* The one letter that comes nearest, for text whose cells cannot move. */
char romanize_in_place(struct letter letter);

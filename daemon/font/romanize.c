#include "font/romanize.h"

#include <ctype.h>
#include <string.h>
#include <uchar.h>
#include <utf8proc.h>

#include "base/macro.h"

/* Each small letter, and then its sound. */
/* clang-format off */
static const char32_t sounds[] =
    /* Russian, much as BGN/PCGN has it */
    U"аaбbвvгgдdеeёyoжzhзzиiйyкkлlмmнnоoпpрrсsтtуuфfхkhцtsчchшshщshchъ'ыyь'эeюyuяya"
    /* Ukrainian, Belarusian, Serbian, Macedonian and Kazakh */
    U"ґgєyeіiїyiўwђdjјjљljњnjћcџdzѓgjѕdzќkjәaғghқqңngөoұuүuһh"
    /* Greek, as ELOT 743 has it */
    U"αaβvγgδdεeζzηiθthιiκkλlμmνnξxοoπpρrσsςsτtυyφfχchψpsωo";
/* clang-format on */

static bool is_letter(uint32_t character)
{
    utf8proc_category_t category = utf8proc_category((int32_t)character);

    return category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL;
}

bool is_cyrillic_letter(uint32_t character)
{
    return character >= U'Ѐ' && character <= U'ԯ' && is_letter(character);
}

bool is_greek_letter(uint32_t character)
{
    bool is_modern = character >= U'Ά' && character <= U'ώ';
    bool is_polytonic = character >= U'ἀ' && character <= U'ῼ';

    return (is_modern || is_polytonic) && is_letter(character);
}

static uint32_t without_accents(uint32_t character)
{
    int32_t parts[8];
    utf8proc_ssize_t count = utf8proc_decompose_char((int32_t)character, parts, ARRAY_SIZE(parts),
                                                     UTF8PROC_DECOMPOSE, NULL);

    return count >= 1 ? (uint32_t)parts[0] : character;
}

uint32_t capital_of(uint32_t character)
{
    return (uint32_t)utf8proc_toupper(
        (int32_t)(is_greek_letter(character) ? without_accents(character) : character));
}

static uint32_t small_of(uint32_t character)
{
    return (uint32_t)utf8proc_tolower((int32_t)character);
}

static bool is_among(const char32_t *characters, uint32_t character)
{
    while (*characters && *characters != character)
        characters++;
    return *characters;
}

/* υ after a vowel and γ before a guttural have sounds of their own. Returns 0 elsewhere. */
static char greek_pair_sound(struct letter letter)
{
    uint32_t small = small_of(letter.character), before = small_of(letter.before);
    uint32_t after = without_accents(small_of(letter.after));
    bool is_upsilon = small == U'υ' || small == U'ύ';

    if (is_upsilon && before == U'ο')
        return 'u';
    if (is_upsilon && is_among(U"αεη", before))
        return is_among(U"αεηιουωβγδζλμνρ", after) ? 'v' : 'f';
    return small == U'γ' && is_among(U"γξχ", after) ? 'n' : 0;
}

static bool find_sound(uint32_t small, char roman[ROMAN_SIZE])
{
    const char32_t *at = sounds;

    while (*at && *at != small)
        at++;
    if (!*at)
        return false;
    while (*++at && *at < 0x80)
        *roman++ = (char)*at;
    return true;
}

static bool is_capital(uint32_t character)
{
    return small_of(character) != character;
}

/* Ж is ZH among capitals, and Zh before a small letter or alone. */
static void match_case(struct letter letter, char *roman)
{
    bool is_among_capitals = is_capital(is_letter(letter.after) ? letter.after : letter.before);

    for (size_t i = 0; roman[i] && is_capital(letter.character); i++)
        if (i == 0 || is_among_capitals)
            roman[i] = (char)toupper(roman[i]);
}

void romanize(struct letter letter, char roman[ROMAN_SIZE])
{
    uint32_t small = small_of(letter.character);

    memset(roman, 0, ROMAN_SIZE);
    roman[0] = greek_pair_sound(letter);
    if (!roman[0] && !find_sound(small, roman) && !find_sound(without_accents(small), roman))
        roman[0] = '?';
    match_case(letter, roman);
}

char romanize_in_place(struct letter letter)
{
    char roman[ROMAN_SIZE];

    romanize(letter, roman);
    /* Of ya, yu, kh and ts, the second letter says more. */
    if (!roman[1] || !(strchr("yY", roman[0]) || is_among(U"хХцЦ", letter.character)))
        return roman[0];
    return is_capital(letter.character) ? (char)toupper(roman[1]) : roman[1];
}

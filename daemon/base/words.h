/* Words, keywords and names, and the errors for wrong ones. A word list ends with NULL. */
#pragma once

#include "base/problem.h"

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"

/* Whether `word` has only these characters, and at least one. It may be NULL. */
bool is_made_of(const char *word, const char *characters);

/* The index of `word` in any letter case, or -1. */
int words_find(const char *const *words, const char *word);

/* Insertions, deletions, replacements and swaps of neighbours each count as one. Case does not. */
size_t count_slips(const char *a, const char *b);

/* The word that `word` is most likely a slip for, or NULL when none is near. */
const char *words_nearest(const char *const *words, const char *word);

/* The index of `word`, or -EINVAL with a problem that lists what is allowed. */
int words_choose(const char *const *words, const char *word, const char *field,
                 struct problem *problem);

/* Returns -EINVAL with `unknown KIND "word"`, and the nearest known word or else all of them. */
int words_refuse_unknown(const char *const *words, const char *kind, const char *word,
                         struct problem *problem);

/* Checks the name of a page, variable, source or glyph. */
int name_check(const char *name, const char *field, struct problem *problem);

/* No user's page can be named so, since a name has no colon. */
#define ALERT_PAGE_PREFIX "alert:"

/* For the name of a page that is only read or shown, which may be one of alerts. */
int page_name_check(const char *name, const char *field, struct problem *problem);

/* Either may be NULL, which is the same only as NULL. */
bool same_text(const char *a, const char *b);

/* For tsearch(), of strings or of structs that begin with one. */
int compare_names(const void *a, const void *b);

/* The characters in `size` bytes of UTF-8. */
size_t count_characters(const char *text, size_t size);
/* The longest start of UTF-8 `text`, of at most `size` bytes, that ends with a whole character. */
size_t whole_characters_size(const char *text, size_t size);

/* Where the one word of `text` starts, such as a token; NULL if it has none or several. */
const char *sole_word(const char *text, size_t *length);

/* Adds an item to a comma-separated text, as far as it fits. */
void list_append(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3);

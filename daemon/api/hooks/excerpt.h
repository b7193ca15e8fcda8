/* Collects the start of a text, tidied for a small display: with single spaces, and without empty
 * lines or controls. What does not fit is cut, and an ellipsis says so. */
#pragma once

#include "base/macro.h"

enum { LONGEST_EXCERPT = 300 };

struct extent {
    unsigned lines;      /* with 1, line ends become spaces */
    unsigned characters; /* at most LONGEST_EXCERPT */
};

struct excerpt {
    struct extent extent, used;
    char text[LONGEST_EXCERPT * 4 + 1];
    size_t size;
    char gap; /* the space or line end that is owed before the next character, or 0 */
    bool is_cut;
};

/* Adds the first character of `text`, which is UTF-8, and returns what follows it. A terminal's
 * escape sequence counts as one, and is dropped. */
const char *excerpt_add_first(struct excerpt *excerpt, const char *text);
void excerpt_add(struct excerpt *excerpt, const char *text, const char *end);

/* The text as a new string; NULL without memory. */
char *excerpt_finish(struct excerpt *excerpt);

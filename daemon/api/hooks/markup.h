/* Strips Markdown, HTML and Slack's markup from a notification's text. */
#pragma once

#include "base/macro.h"

enum markup {
    MARKUP_NONE,       /* a name or a label: every character stays */
    MARKUP_UNDECLARED, /* strips only what is rare in plain text: **pairs**, links, HTML */
    MARKUP_MARKDOWN,   /* also _pairs_, ~pairs~, quotes and backslash escapes */
    MARKUP_SLACK,      /* also _pairs_, ~pairs~, quotes, mentions and :emoji: */
};

enum { LONGEST_EXCERPT = 300 };

struct extent {
    unsigned lines;      /* with 1, line ends become spaces */
    unsigned characters; /* at most LONGEST_EXCERPT */
};

/* A new string within `extent`; NULL without memory. `text` is UTF-8, or NULL for none. */
char *markup_strip(const char *text, enum markup markup, struct extent extent);

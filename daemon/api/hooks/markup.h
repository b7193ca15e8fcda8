/* The words of a notification, without the marks that would have styled them on a phone. */
#pragma once

#include "api/hooks/excerpt.h"

enum markup {
    MARKUP_NONE,       /* a name or a label: every character stays */
    MARKUP_UNDECLARED, /* only what plain text would hardly hold goes: **pairs**, links, HTML */
    MARKUP_MARKDOWN,   /* also _pairs_, quotes and backslashes */
    MARKUP_SLACK,      /* also ~pairs~, <url|label> and :emoji: */
};

/* A new string within `extent`; NULL without memory. `text` is UTF-8, or NULL for none. */
char *markup_strip(const char *text, enum markup markup, struct extent extent);

/* A page's rows and how they are laid out: all that rendering needs to know of it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/clock.h"

enum align { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT };
enum overflow { OVERFLOW_SCROLL, OVERFLOW_BOUNCE, OVERFLOW_WRAP, OVERFLOW_CLIP };

struct template;

struct row {
    char *text; /* valid UTF-8 with no newline; tabs, escapes and other controls are still in it */
    enum align align;
    enum overflow overflow;
    bool big;
    struct template *template; /* the text, parsed; NULL when it shows as it is */
};

struct layout {
    struct row *rows;
    size_t row_count;
    bool is_template;
    usec_t scroll_step;
    usec_t duration; /* of each screenful, at the least */
};

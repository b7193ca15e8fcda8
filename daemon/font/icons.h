/* The built-in icons, for {icon:NAME}. */
#pragma once

#include <stddef.h>

#include "font/glyph.h"

struct icon {
    const char *name;
    uint32_t character; /* as Unicode; a cell needs only this to show the icon */
    struct glyph glyph;
};

size_t icon_count(void);
struct icon icon_at(size_t index);
/* `name` may be in any letter case. */
bool icon_find(const char *name, struct icon *icon);

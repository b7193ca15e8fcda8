/* Which bitmaps get one controller's eight CGRAM slots, when a frame wants more. */
#pragma once

#include "panel/image.h"

/* What the image before says of a cell that wants a bitmap. The higher, the stronger its claim. */
enum standing {
    STANDING_ENTERING,  /* scrolling in: takes only a slot that nothing else wants */
    STANDING_STILL,     /* on a row that does not scroll */
    STANDING_UNDER_WAY, /* crossing the glass as a bitmap, and must stay one */
    STANDING_SPELLED,   /* a letter that spelling.h has counted on a slot for */
};

struct claim {
    struct image_cell *cell; /* in_cgram */
    enum glyph_role role;
    enum standing standing;
    bool was_shown; /* the image before had this bitmap */
};

/* Degrades the cells that lose least by it, until eight bitmaps are left. */
void ration_slots(const struct claim *claims, unsigned count, enum rom rom);

/* Whether the character reads nearly as well without its bitmap, as é and “ do. */
bool ration_loses_little(uint32_t character, enum rom rom);

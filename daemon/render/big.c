#include "render/big.h"

#include "base/macro.h"

/* '#' is a solid cell; '^', '_' and '=' have a stroke at the top, the bottom, and both. */
/* clang-format off */
static const char two_rows[2][43] = {
    "#^# ^#  ==# ==# #_# #== #== ^^# #=# #=# __",
    "#_# _#_ #__ __#   # __# #_#   # #_# __#   ",
};
static const char four_rows[4][43] = {
    "#^# _#  ^^# ^^# # # #^^ #^^ ^^# #^# #^#   ",
    "# #  #  __# __# #_# #__ #__   # #_# #_# __",
    "# #  #  #     #   #   # # #   # # #   #   ",
    "#_# _#_ #__ __#   # __# #_#   # #_# __#   ",
};

static const struct {
    char art;
    uint32_t character;
    struct glyph glyph;
} strokes[] = {
    {'#', U'█', {{31, 31, 31, 31, 31, 31, 31, 31}}},
    {'^', U'▀', {{31, 31, 31,  0,  0,  0,  0,  0}}},
    {'_', U'▃', {{ 0,  0,  0,  0,  0, 31, 31, 31}}},
    {'=', U'=', {{31, 31, 31,  0,  0, 31, 31, 31}}},
    {'[', U'▐', {{ 7,  7,  7,  7,  7,  7,  7,  7}}},
    {']', U'▋', {{28, 28, 28, 28, 28, 28, 28, 28}}},
};
/* clang-format on */

enum { ART_PITCH = BIG_DIGIT_COLS + 1, MINUS_INDEX = 10, MINUS_COLS = 2 };

static bool is_digit(uint32_t character)
{
    return character >= '0' && character <= '9';
}

unsigned big_width(uint32_t character)
{
    if (character == '-')
        return MINUS_COLS;
    return is_digit(character) ? BIG_DIGIT_COLS : 1;
}

static struct cell stroke_cell(char art)
{
    for (size_t i = 0; i < ARRAY_SIZE(strokes); i++) {
        if (strokes[i].art == art)
            return (struct cell){.character = strokes[i].character,
                                 .has_glyph = true,
                                 .role = GLYPH_STROKE,
                                 .glyph = strokes[i].glyph};
    }
    return cell_of(' ');
}

static struct cell small_cell(struct cell small, unsigned height, unsigned row)
{
    /* A00 and A02 have a middle dot, so there a colon costs no bitmap. */
    if (small.character == ':')
        return cell_of(row == height / 2 || row + 1 == height / 2 ? U'·' : ' ');

    bool is_raised = small.character == U'°' || small.character == '\'' || small.character == '"';
    return row == (is_raised ? 0 : height - 1) ? small : cell_of(' ');
}

struct cell big_cell(struct cell small, struct big_style style, unsigned col, unsigned row)
{
    if (big_width(small.character) == 1)
        return small_cell(small, style.height, row);

    unsigned index = is_digit(small.character) ? small.character - '0' : MINUS_INDEX;
    char art = (style.height == 4 ? four_rows[row] : two_rows[row])[index * ART_PITCH + col];
    return stroke_cell(style.is_slim && art == '#' ? "[#]"[col] : art);
}

static bool has_gap_before(const struct cells *text, size_t index, struct big_style style)
{
    return !style.is_slim && index > 0 && big_width(text->at[index - 1].character) > 1 &&
           big_width(text->at[index].character) > 1;
}

void big_append_row(struct cells *cells, const struct cells *text, struct big_style style,
                    unsigned row)
{
    for (size_t i = 0; i < text->count; i++) {
        cells_append_spaces(cells, has_gap_before(text, i, style));
        for (unsigned col = 0; col < big_width(text->at[i].character); col++)
            cells_append(cells, big_cell(text->at[i], style, col, row));
    }
}

size_t big_text_width(const struct cells *text, struct big_style style)
{
    size_t width = 0;

    for (size_t i = 0; i < text->count; i++)
        width += has_gap_before(text, i, style) + big_width(text->at[i].character);
    return width;
}

#include "render/cells.h"

#include <utf8proc.h>

#include "base/escape.h"
#include "base/macro.h"

enum {
    NEXT_LINE = 0x85,
    NO_BREAK_SPACE = 0xA0,
    REPLACEMENT = 0xFFFD,
    /* Normalising sorts marks in quadratic time, so only this many code points of a grapheme are
     * used. */
    GRAPHEME_CHARACTERS = 6,
    DECOMPOSED_CHARACTERS = 4 * GRAPHEME_CHARACTERS,
};

struct reader {
    const uint8_t *at, *end;
};

void cells_release(struct cells *cells)
{
    free(cells->at);
    *cells = (struct cells){0};
}

void cells_reset(struct cells *cells)
{
    *cells = (struct cells){cells->at, .capacity = cells->capacity,
                            .out_of_memory = cells->out_of_memory};
}

void cells_mark_value(struct cells *cells, size_t start)
{
    enum { LONGEST_SHORT_VALUE = 7 };

    if (cells->count - start > LONGEST_SHORT_VALUE &&
        cells->value_count < ARRAY_SIZE(cells->values))
        cells->values[cells->value_count++] = (struct span){start, cells->count - start};
}

void cells_append(struct cells *cells, struct cell cell)
{
    if (cells->count == CELLS_MAX)
        return;
    if (cells->count == cells->capacity) {
        size_t capacity = MAX(2 * cells->capacity, 32);
        struct cell *grown = reallocarray(cells->at, capacity, sizeof *grown);

        if (!grown) {
            cells->out_of_memory = true;
            return;
        }
        cells->at = grown;
        cells->capacity = capacity;
    }
    cells->at[cells->count++] = cell;
}

void cells_append_spaces(struct cells *cells, size_t count)
{
    while (count-- > 0)
        cells_append(cells, cell_of(' '));
}

static int32_t read_character(struct reader *reader)
{
    int32_t character;
    utf8proc_ssize_t length = utf8proc_iterate(reader->at, reader->end - reader->at, &character);

    reader->at += MAX(length, 1);
    return length > 0 ? character : REPLACEMENT;
}

static bool is_half_width_voicing(int32_t character)
{
    return character == U'ﾞ' || character == U'ﾟ';
}

/* Reads the rest of the grapheme that begins with `first`. Returns the end of its first
 * GRAPHEME_CHARACTERS characters, which are all that is used. */
static const uint8_t *read_grapheme(struct reader *reader, int32_t first)
{
    const uint8_t *useful_end = reader->at;
    int32_t last = first, state = 0;

    for (size_t count = 1; reader->at < reader->end && *reader->at >= 0x80; count++) {
        struct reader ahead = *reader;
        int32_t next = read_character(&ahead);

        if (utf8proc_grapheme_break_stateful(last, next, &state) || is_half_width_voicing(next))
            break;
        *reader = ahead;
        last = next;
        if (count < GRAPHEME_CHARACTERS)
            useful_end = reader->at;
    }
    return useful_end;
}

/* Appends the first character of the grapheme's NFC form; marks that do not compose are lost. */
static void append_grapheme(struct cells *cells, const uint8_t *start, const uint8_t *end)
{
    const utf8proc_option_t nfc = UTF8PROC_STABLE | UTF8PROC_COMPOSE;
    int32_t parts[DECOMPOSED_CHARACTERS];
    utf8proc_ssize_t count = utf8proc_decompose(start, end - start, parts, ARRAY_SIZE(parts), nfc);

    if (count < 1 || count > DECOMPOSED_CHARACTERS) {
        cells_append(cells, cell_of(REPLACEMENT));
    } else if (count > 1 && (parts[1] == U'\u3099' || parts[1] == U'\u309A')) {
        /* Five dots leave no room beside a kana for its voicing mark. */
        cells_append(cells, cell_of(parts[0]));
        cells_append(cells, cell_of(parts[1] == U'\u3099' ? U'゛' : U'゜'));
    } else {
        utf8proc_normalize_utf32(parts, count, nfc);
        cells_append(cells, cell_of(parts[0]));
    }
}

static bool is_space(int32_t character)
{
    utf8proc_category_t category = utf8proc_category(character);

    return (character >= '\t' && character <= '\r') || character == NEXT_LINE ||
           (category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP);
}

static bool is_invisible(int32_t character)
{
    const utf8proc_property_t *property = utf8proc_get_property(character);

    return property->ignorable || property->category == UTF8PROC_CATEGORY_CC ||
           property->category == UTF8PROC_CATEGORY_CF ||
           property->category == UTF8PROC_CATEGORY_MN || property->category == UTF8PROC_CATEGORY_ME;
}

static void append_next(struct cells *cells, struct reader *reader)
{
    const uint8_t *start = reader->at;
    size_t escape = escape_length((const char *)start, reader->end - start);
    int32_t character = read_character(reader);

    if (escape > 0)
        reader->at = start + escape;
    else if (character == '\r' && reader->at < reader->end && *reader->at == '\n')
        return; /* the line feed makes the space */
    else if (is_space(character))
        cells_append(cells, cell_of(character == NO_BREAK_SPACE ? NO_BREAK_SPACE : ' '));
    else if (!is_invisible(character))
        append_grapheme(cells, start, read_grapheme(reader, character));
}

/* Whether the next byte is a whole grapheme, as nearly all are. */
static bool at_plain_ascii(const struct reader *reader)
{
    return *reader->at >= ' ' && *reader->at <= '~' &&
           (reader->at + 1 == reader->end || reader->at[1] < 0x80);
}

void cells_append_text(struct cells *cells, const char *text, size_t size)
{
    struct reader reader = {(const uint8_t *)text, (const uint8_t *)text + size};

    while (reader.at < reader.end && !cells_are_full(cells)) {
        const uint8_t *start = reader.at;

        if (at_plain_ascii(&reader))
            cells_append(cells, cell_of(*reader.at++));
        else
            append_next(cells, &reader);
        cells->bytes_read += reader.at - start;
    }
}

struct cells cells_from_text(const char *text)
{
    struct cells cells = {0};

    if (text)
        cells_append_text(&cells, text, strlen(text));
    return cells;
}

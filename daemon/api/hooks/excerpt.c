#include "api/hooks/excerpt.h"

#include <utf8proc.h>

#include "base/escape.h"

static void append(struct excerpt *excerpt, const char *bytes, size_t size)
{
    excerpt->is_cut |= excerpt->used.characters == excerpt->extent.characters;
    if (excerpt->is_cut)
        return;
    memcpy(excerpt->text + excerpt->size, bytes, size);
    excerpt->size += size;
    excerpt->used.characters++;
}

static void add_visible(struct excerpt *excerpt, const char *bytes, size_t size)
{
    char gap = TAKE(excerpt->gap, 0);

    if (gap && excerpt->size > 0) {
        excerpt->is_cut |= gap == '\n' && ++excerpt->used.lines == excerpt->extent.lines;
        append(excerpt, &gap, 1);
    }
    append(excerpt, bytes, size);
}

const char *excerpt_add_first(struct excerpt *excerpt, const char *text)
{
    size_t escape = escape_length(text, SIZE_MAX);
    int32_t character;

    if (escape > 0)
        return text + escape;

    ssize_t size = utf8proc_iterate((const uint8_t *)text, strnlen(text, 4), &character);
    if (size <= 0)
        return text + 1;
    if ((character == '\n' || character == '\r') && excerpt->extent.lines > 1)
        excerpt->gap = '\n';
    else if (strchr(" \t\r\n", *text))
        excerpt->gap = excerpt->gap ?: ' ';
    else if (utf8proc_category(character) != UTF8PROC_CATEGORY_CC)
        add_visible(excerpt, text, size);
    return text + size;
}

void excerpt_add(struct excerpt *excerpt, const char *text, const char *end)
{
    while (text < end && !excerpt->is_cut)
        text = excerpt_add_first(excerpt, text);
}

static void drop_last_character(struct excerpt *excerpt)
{
    while ((excerpt->text[--excerpt->size] & 0xC0) == 0x80)
        continue;
}

char *excerpt_finish(struct excerpt *excerpt)
{
    if (excerpt->is_cut && excerpt->used.characters == excerpt->extent.characters)
        drop_last_character(excerpt);
    while (excerpt->size > 0 && strchr(" \n", excerpt->text[excerpt->size - 1]))
        excerpt->size--;
    stpcpy(excerpt->text + excerpt->size, excerpt->is_cut ? "…" : "");
    return strdup(excerpt->text);
}

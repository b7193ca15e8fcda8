#include "content/lookup.h"

#include "content/glyphs.h"
#include "content/lint/known_names.h"

static struct value look_up_value(void *content, const char *name)
{
    return values_get(content_values(content), name);
}

static struct value look_up_value_for_file(void *content, const char *name)
{
    return values_get_for_file(content_values(content), name);
}

static const struct glyph *look_up_glyph(void *content, const char *name)
{
    const struct user_glyph *found = glyphs_find(content, name);
    return found ? &found->glyph : NULL;
}

struct value_lookup lookup_for(struct content *content, const struct page *page)
{
    return (struct value_lookup){
        content, page->kind == PAGE_FROM_FILE ? look_up_value_for_file : look_up_value,
        look_up_glyph};
}

static const struct source_settings *source_at(const void *content, size_t index)
{
    const struct source_set *sources = values_sources(content_values(content));

    return index < sources->count ? source_settings(sources->at[index]) : NULL;
}

static bool has_glyph(const void *content, const char *name)
{
    return glyphs_find(content, name) != NULL;
}

struct known_names lookup_known_names(const struct content *content)
{
    return (struct known_names){content, source_at, has_glyph,
                                values_variables(content_values(content))};
}

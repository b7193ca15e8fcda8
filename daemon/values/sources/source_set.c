#include "values/sources/source_set.h"

#include <errno.h>

#include "base/words.h"
#include "render/template.h"

/* A configuration may have both a source called "temp" and the built-in {temp:nvme}. For these
 * names, an argument selects the built-in value unless the source has `fields = true`. */
static bool leaves_arguments_to_built_in(const struct source_settings *settings)
{
    static const char *const names[] = {"ip", "disk", "temp", "rx", "tx", "time", "date", NULL};
    int index = words_find(names, settings->name);

    return !settings->shares_fields && index >= 0 && streq(names[index], settings->name);
}

struct source *source_set_find(const struct source_set *sources, const char *placeholder,
                               const char **path)
{
    for (size_t i = 0; i < sources->count; i++) {
        const struct source_settings *settings = source_settings(sources->at[i]);
        const char *argument = placeholder_argument(placeholder, settings->name);

        if (!argument)
            continue;
        *path = strchr(placeholder, ':') ? argument : NULL;
        return *path && leaves_arguments_to_built_in(settings) ? NULL : sources->at[i];
    }
    return NULL;
}

bool source_set_contains(const struct source_set *sources, const struct source *source)
{
    for (size_t i = 0; sources && i < sources->count; i++)
        if (sources->at[i] == source)
            return true;
    return false;
}

void source_set_clear(struct source_set *sources, const struct source_set *kept)
{
    for (size_t i = 0; i < sources->count; i++)
        if (!source_set_contains(kept, sources->at[i]))
            source_free(sources->at[i]);
    free(sources->at);
    *sources = (struct source_set){0};
}

int source_set_renew(struct source_set *fresh, const struct source_set *old, sd_event *loop,
                     const struct source_settings *settings, size_t count,
                     struct source_observer observer)
{
    *fresh = (struct source_set){.at = calloc(MAX(count, 1), sizeof(struct source *))};
    if (!fresh->at)
        return -ENOMEM;
    for (size_t i = 0; i < count; i++) {
        const char *path;
        struct source *source = source_set_find(old, settings[i].name, &path);
        bool is_unchanged = source && source_has_settings(source, &settings[i]);
        int r = is_unchanged ? 0 : source_new(&source, loop, &settings[i], observer);

        if (r < 0) {
            source_set_clear(fresh, old);
            return r;
        }
        fresh->at[fresh->count++] = source;
    }
    return 0;
}

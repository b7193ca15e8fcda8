/* All sources of the configuration file, and which of them a placeholder means. */
#pragma once

#include "values/sources/source.h"

struct source_set {
    struct source **at;
    size_t count;
};

/* Builds `fresh` from the settings. Sources whose settings have not changed are shared with
 * `old`. */
int source_set_renew(struct source_set *fresh, const struct source_set *old, sd_event *loop,
                     const struct source_settings *settings, size_t count,
                     struct source_observer observer);

/* Frees the list, and those of its sources that are not in `kept`, which may be NULL. */
void source_set_clear(struct source_set *sources, const struct source_set *kept);

bool source_set_contains(const struct source_set *sources, const struct source *source);

/* The source of "ups" or "ups:battery.charge", or NULL. `*path` is the field, or NULL for none. */
struct source *source_set_find(const struct source_set *sources, const char *placeholder,
                               const char **path);

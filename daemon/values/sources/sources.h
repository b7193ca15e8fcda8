/* All sources of the configuration file, and which of them a placeholder means. */
#pragma once

#include "values/sources/source.h"

struct sources {
    struct source **at;
    size_t count;
};

/* Makes `fresh` from the settings. It shares with `old` each source that is unchanged. */
int sources_renew(struct sources *fresh, const struct sources *old, sd_event *loop,
                  const struct source_settings *settings, size_t count,
                  struct source_observer observer);

/* Frees the list, and those of its sources that are not in `kept`, which may be NULL. */
void sources_clear(struct sources *sources, const struct sources *kept);

bool sources_contain(const struct sources *sources, const struct source *source);

/* The source of "ups" or "ups:battery.charge", or NULL. `*path` is the field, or NULL for none. */
struct source *sources_find(const struct sources *sources, const char *placeholder,
                            const char **path);

/* One source from the configuration file: its schedule, its last value and whether it works. */
#pragma once

#include "values/observer.h"
#include "values/values.h"

struct source;

/* Copies `settings`. */
int source_new(struct source **source, sd_event *loop, const struct source_settings *settings,
               struct observer observer);
void source_free(struct source *source);

const char *source_name(const struct source *source);
bool source_has_settings(const struct source *source, const struct source_settings *settings);

/* NULL while it has no value. */
const char *source_text(const struct source *source);

/* A file or command is read only while it is needed. */
void source_set_needed(struct source *source, bool needed);

/* Takes a reading; one that cannot be used leaves the source without a value. */
int source_feed(struct source *source, const void *bytes, size_t size, struct problem *problem);

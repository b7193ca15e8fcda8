/* One source from the configuration file: its schedule, its last output and whether it works. */
#pragma once

#include <systemd/sd-event.h>

#include "values/sources/output.h"

/* Exactly one of command, file, topic and connect is set. */
struct source_settings {
    char *name;
    char *command;
    char *file;
    char *topic;   /* MQTT; its payloads arrive through values_feed() */
    char *connect; /* "host:port" */
    char *field;   /* as a dotted path; may be NULL */
    usec_t interval, timeout;
    bool any_status;
    bool shares_fields; /* with content from outside the file */
};

struct source_observer {
    /* `fresh` is the reading that has just come, without what it inherits; NULL after a loss. */
    void (*on_output)(void *context, const char *name, const struct output *fresh, bool changed);
    void *context;
};

struct source;

/* Copies `settings`. */
int source_new(struct source **source, sd_event *loop, const struct source_settings *settings,
               struct source_observer observer);
void source_free(struct source *source);

const struct source_settings *source_settings(const struct source *source);
bool source_has_settings(const struct source *source, const struct source_settings *settings);

/* NULL while it has no value. */
const struct output *source_output(const struct source *source);

/* All but a topic are read only while they are needed, and forget a value that has grown old. */
void source_set_needed(struct source *source, bool needed);

/* Whether it is needed, and its first reading has yet to succeed or fail. */
bool source_is_awaited(const struct source *source);

/* Takes a reading; one that cannot be used leaves the source without a value. On a topic, the
 * fields that it leaves out keep their values until their time-out. */
int source_feed(struct source *source, const void *bytes, size_t size, struct problem *problem);

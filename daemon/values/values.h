/* Everything that a placeholder can name: the system's figures, sources and variables. */
#pragma once

#include <jansson.h>
#include <systemd/sd-event.h>

#include "base/clock.h"
#include "base/problem.h"
#include "render/lookup.h"
#include "values/sources/source.h"
#include "values/watchers.h"

struct template;
struct values;

/* `on_change` is called from the loop when a value that the last frame used has changed. */
int values_new(struct values **values, sd_event *loop, void (*on_change)(void *context),
               void *context);
void values_free(struct values *values);

/* Replaces the sources with a copy of these. One that is unchanged keeps its value and history. */
int values_set_sources(struct values *values, const struct source_settings *sources, size_t count);

/* NULL past the last. */
const struct source_settings *values_source_at(const struct values *values, size_t index);

/* The language of {time} and {date}; see clocks_set_locale(). */
void values_set_locale(struct values *values, const char *name);

/* What {alerts} shows. */
void values_set_alert_count(struct values *values, size_t count);

/* Hands a payload to the source of that name. */
int values_feed(struct values *values, const char *name, const void *payload, size_t size,
                struct problem *problem);

/* Counts the template rows that exist, showing or not. A source runs, and a sparkline's history is
 * kept, only while some row names it. */
void values_retain_row(struct values *values, const struct template *row);
void values_release_row(struct values *values, const struct template *row);

/* Brackets the rendering of the frame for the glass. values_end_frame() returns the moment at which
 * a value that it used should be read again, such as the next minute for {time}, or USEC_NEVER.
 * values_get() outside a frame, for a preview, asks for no later call. */
void values_begin_frame(struct values *values, usec_t now);
/* For content from outside the configuration file, to which a source's fields are unset unless the
 * source shares them. */
struct value values_get(struct values *values, const char *name);
struct value values_get_for_file(struct values *values, const char *name);
usec_t values_end_frame(struct values *values);
/* Whether a value that the last frame used has changed since. It is true before `on_change`. */
bool values_frame_is_outdated(const struct values *values);

/* From now on the value is read at its own interval, showing or not, and `watcher` hears from the
 * loop when it has changed. Returns 0 or -ENOMEM. */
int values_watch(struct values *values, struct watcher *watcher, const char *name);
/* The same for when the clock is set. Its going on is no change: see values_end_check(). */
int values_watch_clock(struct values *values, struct watcher *watcher);
/* Ends all of its watches. */
void values_unwatch(struct values *values, struct watcher *watcher);
/* Has it told as if one of its values had changed. */
void values_rouse(struct values *values, struct watcher *watcher);
/* Tells the watchers now what they would hear from the loop. */
void values_tell_watchers(struct values *values);

/* Whether a watched value has yet to get a reading of the present. Its watchers hear when it has.
 */
bool values_is_awaited(struct values *values, const char *name);

/* Brackets a watcher's readings. values_end_check() returns the moment at which the passing of
 * time next changes one of them, or USEC_NEVER. */
void values_begin_check(struct values *values);
usec_t values_end_check(struct values *values);

/* Variables are JSON strings, numbers or booleans. */

/* Whether `name` may take `value`: -EINVAL, -E2BIG, or -EPERM when a source has the name. A
 * variable may take a system placeholder's name, and then hides it. NULL is a removal. */
int values_check_variable(const struct values *values, const char *name, const json_t *value,
                          struct problem *problem);
/* Sets a checked variable, or with NULL removes it. Adds a reference of its own. Returns 0 or
 * -ENOMEM. */
int values_set_variable(struct values *values, const char *name, json_t *value);
/* All variables as one object, borrowed and not to be changed. */
json_t *values_variables(const struct values *values);

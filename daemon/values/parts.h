/* What the files behind values.h share. Each calls only those before it:
 * changes.c, lookup.c, needs.c, survey.c, values.c. */
#pragma once

#include "values/builtin/clocks.h"
#include "values/builtin/system.h"
#include "values/demand.h"
#include "values/sources/sources.h"
#include "values/values.h"

struct values {
    sd_event *loop;
    void (*on_change)(void *context);
    void *context;
    sd_event_source *change_timer; /* gathers changes into one call */

    json_t *variables;
    struct sources sources;
    struct system *system;
    struct clocks clocks;
    struct demands demands;
    size_t alert_count;
    struct watchers watchers;
    struct survey *survey; /* while the list of values is being asked for */
    bool in_check;
    usec_t check_due;

    bool in_frame, frame_is_outdated;
    usec_t frame_time, frame_due;
    struct demands shown;         /* the names that the last frame used */
    char text[READING_TEXT_SIZE]; /* for a value that is made when asked for */
};

static inline struct source *values_find_source(const struct values *values, const char *name)
{
    const char *path;

    return sources_find(&values->sources, name, &path);
}

/* What a sparkline keeps of a reading. */
static inline double history_number(struct value value)
{
    return value.is_collection && !value.text ? (double)value.count : number_read(value.text, NULL);
}

/* changes.c */
int values_on_change_timer(sd_event_source *timer, uint64_t moment, void *context);
void values_note_change(struct values *values, const char *name);
void values_on_reading(void *context, const char *name, double number, bool changed);
void values_on_output(void *context, const char *name, const struct output *fresh, bool changed);
bool values_is_wanted(void *context, const char *name);

/* lookup.c. A source comes first, then a variable. Returns false when there is neither. */
bool values_find_own(struct values *values, const char *name, struct value *value);

/* needs.c */
void values_start_or_stop_reading(struct values *values, const char *name);

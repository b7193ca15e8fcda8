#include "values/builtin/system.h"

#include <errno.h>

#include "base/job.h"
#include "base/log.h"
#include "base/timer.h"
#include "values/builtin/gauges.h"

/* Pages from the network can name any number of paths and interfaces. This bounds the memory, and
 * the threads that a dead mount can hold. */
enum { MOST_PROBES = 128, LONGEST_NAME = 300 };

#define SECOND_SAMPLE_AFTER (250 * USEC_PER_MSEC)
#define RETRY_WITHOUT_ROOM (2 * USEC_PER_SEC)

/* One placeholder in use. */
struct probe {
    struct system *system;
    const struct gauge *gauge;
    const char *argument; /* within `name` */
    struct figure figure;
    struct counters counters;
    usec_t due, asked_at;
    bool followed;
    bool is_awaited; /* `figure` is missing or old, and a reading is under way */
    struct job *job;
    char name[];
};

struct system {
    sd_event *loop;
    struct observer observer;
    sd_event_source *timer;
    struct watch watches[WATCH_COUNT];
    struct probe *probes[MOST_PROBES];
    size_t probe_count;
    bool has_been_full; /* as the log has said */
};

static void report(struct probe *probe, struct figure figure)
{
    struct observer *observer = &probe->system->observer;
    bool changed = !streq(figure.text, probe->figure.text) ||
                   figure.is_blank != probe->figure.is_blank ||
                   islessgreater(figure.number, probe->figure.number) ||
                   islessgreater(figure.percent, probe->figure.percent);

    changed |= TAKE(probe->is_awaited, probe->counters.is_first_sample);
    probe->figure = figure;
    observer->on_reading(observer->context, probe->name, figure.number, changed);
}

struct slow_read {
    const struct gauge *gauge;
    struct figure figure;
    char argument[LONGEST_NAME];
};

static void read_slowly(void *data)
{
    struct slow_read *read = data;

    read->figure = read->gauge->read(&(struct sample){read->gauge->variant, read->argument, NULL});
}

static void on_slow_read(void *context, void *data)
{
    struct probe *probe = context;

    probe->job = NULL;
    report(probe, ((struct slow_read *)data)->figure);
}

static int start_slow_read(struct probe *probe)
{
    static const struct job_type type = {read_slowly, on_slow_read, free};

    if (probe->job) /* still stuck in the one before */
        return -EBUSY;
    struct slow_read *read = calloc(1, sizeof *read);
    if (!read)
        return -ENOMEM;
    read->gauge = probe->gauge;
    snprintf(read->argument, sizeof read->argument, "%s", probe->argument);
    return job_start(&probe->job, probe->system->loop, &type, read, probe);
}

/* A multiple of the period, so that figures share their wake-ups. */
static usec_t next_sample(const struct probe *probe, usec_t now)
{
    usec_t soon = now + SECOND_SAMPLE_AFTER, period = probe->gauge->period;

    return probe->counters.is_first_sample ? soon : (soon / period + 1) * period;
}

static void sample(struct probe *probe, usec_t now)
{
    const struct gauge *gauge = probe->gauge;
    struct system *system = probe->system;
    bool is_watched = watch_start(&system->watches[gauge->watch], system->loop);
    struct figure figure = FIGURE_UNKNOWN;

    if (gauge->may_block)
        probe->is_awaited = probe->due == 0 || usec_add(probe->due, gauge->period) <= now;
    else
        figure = gauge->read(&(struct sample){gauge->variant, probe->argument, &probe->counters});
    probe->due = is_watched ? USEC_NEVER : next_sample(probe, now);
    if (!gauge->may_block || start_slow_read(probe) < 0)
        report(probe, figure);
}

static int on_timer(sd_event_source *timer, uint64_t moment UNUSED, void *context)
{
    struct system *system = context;
    usec_t now = clock_now(), next = USEC_NEVER;

    for (size_t i = 0; i < system->probe_count; i++) {
        struct probe *probe = system->probes[i];
        if (!probe->followed)
            continue;
        if (probe->due <= now)
            sample(probe, now);
        next = MIN(next, probe->due);
    }
    timer_arm(timer, next);
    return 0;
}

static void on_watched_change(void *context, enum watched what)
{
    struct system *system = context;
    const struct observer *observer = &system->observer;
    bool is_watch_needed = false;

    for (size_t i = 0; i < system->probe_count; i++) {
        struct probe *probe = system->probes[i];
        if (probe->gauge->watch != what)
            continue;
        probe->due = 0;
        if (probe->followed || observer->is_wanted(observer->context, probe->name)) {
            is_watch_needed = true;
            sample(probe, clock_now());
        }
    }
    if (!is_watch_needed)
        watch_stop(&system->watches[what]);
}

/* An empty place for a probe: a new one, or that of the probe which has been idle longest. */
static struct probe **make_room(struct system *system, usec_t now, bool to_follow)
{
    const struct observer *observer = &system->observer;
    struct probe **oldest = NULL;

    if (system->probe_count < MOST_PROBES)
        return &system->probes[system->probe_count++];
    for (struct probe **at = system->probes; at < system->probes + MOST_PROBES; at++)
        if (!(*at)->followed && !(*at)->job && (!oldest || (*at)->asked_at < (*oldest)->asked_at))
            oldest = at;
    /* Probes in use must not push each other out, or each frame would cause the next. One that is
     * to be followed asks only once. */
    if (!oldest || (!to_follow && (*oldest)->asked_at + (*oldest)->gauge->period > now))
        return NULL;
    /* The glass may be waiting to hear of its next change, and must now ask again. */
    observer->on_reading(observer->context, (*oldest)->name, NAN, true);
    free(*oldest);
    return oldest;
}

static void warn_of_no_room(struct system *system, const char *name)
{
    if (!TAKE(system->has_been_full, true))
        log_warning("{%.64s} is not read, since %d other built-in values are in use", name,
                    MOST_PROBES);
}

static struct probe *find_probe(const struct system *system, const char *name)
{
    for (size_t i = 0; i < system->probe_count; i++)
        if (streq(system->probes[i]->name, name))
            return system->probes[i];
    return NULL;
}

static struct probe *add_probe(struct system *system, const char *name, usec_t now, bool to_follow)
{
    const char *argument;
    const struct gauge *gauge = gauge_find(name, &argument);
    size_t size = strlen(name) + 1;

    if (!gauge || size > LONGEST_NAME)
        return NULL;
    AUTO_FREE struct probe *probe = malloc(sizeof *probe + size);
    struct probe **place = probe ? make_room(system, now, to_follow) : NULL;
    if (!place) {
        warn_of_no_room(system, name);
        return NULL;
    }
    *probe = (struct probe){.system = system, .gauge = gauge, .figure = FIGURE_UNKNOWN};
    memcpy(probe->name, name, size);
    probe->argument = probe->name + (argument - name);
    *place = TAKE_PTR(probe);
    return *place;
}

/* For a name that has no probe: when there may be room for one. */
static usec_t next_try(const char *name, usec_t now)
{
    const char *argument;

    return gauge_find(name, &argument) ? now + RETRY_WITHOUT_ROOM : USEC_NEVER;
}

const struct figure *system_get(struct system *system, const char *name, usec_t now, usec_t *due)
{
    struct probe *probe = find_probe(system, name);

    if (!probe)
        probe = add_probe(system, name, now, false);
    if (!probe) {
        *due = next_try(name, now);
        return NULL;
    }
    probe->asked_at = now;
    if (probe->due <= now)
        sample(probe, now);
    *due = probe->due;
    return &probe->figure;
}

bool system_is_awaited(const struct system *system, const char *name)
{
    const struct probe *probe = find_probe(system, name);

    return probe && probe->is_awaited;
}

bool system_remembers(const char *name)
{
    const char *argument;
    const struct gauge *gauge = gauge_find(name, &argument);

    return gauge && gauge->remembers;
}

void system_follow(struct system *system, const char *name, bool follow)
{
    struct probe *probe = find_probe(system, name);

    if (!probe && follow)
        probe = add_probe(system, name, clock_now(), true);
    if (!probe)
        return;
    probe->followed = follow;
    timer_arm(system->timer, 0);
}

int system_new(struct system **system, sd_event *loop, struct observer observer)
{
    AUTO_FREE struct system *fresh = calloc(1, sizeof *fresh);

    if (!fresh)
        return -ENOMEM;
    fresh->loop = loop;
    fresh->observer = observer;
    for (enum watched what = 0; what < WATCH_COUNT; what++)
        fresh->watches[what] =
            (struct watch){.what = what, .on_change = on_watched_change, .context = fresh};
    int r = timer_new(loop, &fresh->timer, on_timer, fresh);
    if (r < 0)
        return r;
    *system = TAKE_PTR(fresh);
    return 0;
}

void system_free(struct system *system)
{
    if (!system)
        return;
    for (size_t i = 0; i < system->probe_count; i++) {
        job_abandon(system->probes[i]->job);
        free(system->probes[i]);
    }
    for (enum watched what = 0; what < WATCH_COUNT; what++)
        watch_stop(&system->watches[what]);
    sd_event_source_disable_unref(system->timer);
    free(system);
}

#include "values/source.h"

#include <errno.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/job.h"
#include "base/log.h"
#include "base/quota.h"
#include "base/timer.h"
#include "values/command.h"
#include "values/reading.h"

struct source {
    struct source_settings settings;
    sd_event *loop;
    struct observer observer;
    sd_event_source *timer; /* for the time-out while a reading is awaited, else for the next */
    struct command *command;
    struct job *file_job;
    usec_t next_run;
    char *text;
    bool needed, failing;
};

static bool same_text(const char *a, const char *b)
{
    return a && b ? streq(a, b) : a == b;
}

/* Takes `text`. */
static void publish(struct source *source, char *text)
{
    bool changed = !same_text(text, source->text);

    free(source->text);
    source->text = text;
    source->observer.on_reading(source->observer.context, source->settings.name,
                                reading_number(text), changed);
}

static void fail(struct source *source, const char *reason)
{
    if (!source->failing)
        log_warning("source \"%s\" has no value: %s", source->settings.name, reason);
    source->failing = true;
    publish(source, NULL);
}

int source_feed(struct source *source, const void *bytes, size_t size, struct problem *problem)
{
    char *text = NULL;
    int r = size > QUOTA_BODY_BYTES
                ? problem_set(problem, E2BIG, NULL, "its reading is over the limit of 64 KiB")
                : reading_extract(bytes, size, source->settings.field, &text, problem);

    if (r < 0) {
        fail(source, problem->detail);
        return r;
    }
    if (source->failing)
        log_info("source \"%s\" has a value again", source->settings.name);
    source->failing = false;
    if (source->settings.topic)
        timer_arm(source->timer, usec_add(clock_now(), source->settings.timeout));
    publish(source, text);
    return 0;
}

static bool is_running(const struct source *source)
{
    return source->command || source->file_job;
}

static void schedule(struct source *source)
{
    timer_arm(source->timer, source->needed ? source->next_run : USEC_NEVER);
}

static void on_run_ended(void *context, const char *bytes, size_t size, const char *failure)
{
    struct source *source = context;
    struct problem logged;

    source->command = NULL;
    source->file_job = NULL;
    schedule(source);
    if (failure)
        fail(source, failure);
    else
        source_feed(source, bytes, size, &logged);
}

struct file_reading {
    char *bytes;
    size_t size;
    struct problem problem;
    char path[];
};

static void read_file(void *data)
{
    struct file_reading *reading = data;
    struct stat status;

    /* A FIFO or a terminal would hold the thread until something is written to it. */
    if (stat(reading->path, &status) == 0 && !S_ISREG(status.st_mode)) {
        problem_set(&reading->problem, EINVAL, NULL, "%s is not a regular file", reading->path);
        return;
    }
    int r = file_read(reading->path, QUOTA_BODY_BYTES, &reading->bytes, &reading->size);
    if (r < 0)
        problem_set(&reading->problem, -r, NULL, "%s: %s", reading->path,
                    r == -EFBIG ? "over the limit of 64 KiB" : strerror(-r));
}

static void on_file_read(void *context, void *data)
{
    const struct file_reading *reading = data;

    on_run_ended(context, reading->bytes, reading->size,
                 reading->bytes ? NULL : reading->problem.detail);
}

static void free_file_reading(void *data)
{
    free(((struct file_reading *)data)->bytes);
    free(data);
}

/* On a thread, since even /sys can be slow: a 1-Wire thermometer takes 750 ms. */
static int start_file_reading(struct source *source)
{
    static const struct job_type type = {read_file, on_file_read, free_file_reading};
    size_t size = strlen(source->settings.file) + 1;
    struct file_reading *reading = calloc(1, sizeof *reading + size);

    if (!reading)
        return -ENOMEM;
    memcpy(reading->path, source->settings.file, size);
    return job_start(&source->file_job, source->loop, &type, reading, source);
}

static void start_run(struct source *source)
{
    const struct source_settings *settings = &source->settings;
    usec_t now = clock_now();

    source->next_run = usec_add(now, settings->interval);
    timer_arm(source->timer, usec_add(now, settings->timeout));
    int r = settings->file ? start_file_reading(source)
                           : command_start(&source->command, source->loop, settings->command,
                                           on_run_ended, source);
    if (r < 0)
        on_run_ended(source, NULL, 0, strerror(-r));
}

/* A run that cannot be ended is waited for, so that stuck ones do not pile up. */
static void time_out(struct source *source)
{
    char reason[64];

    snprintf(reason, sizeof reason, "nothing came within its timeout of %g s",
             (double)source->settings.timeout / USEC_PER_SEC);
    if (source->command)
        command_kill(source->command, reason);
    fail(source, reason);
}

static int on_timer(sd_event_source *timer UNUSED, uint64_t moment UNUSED, void *context)
{
    struct source *source = context;

    if (source->settings.topic || is_running(source))
        time_out(source);
    else
        start_run(source);
    return 0;
}

void source_set_needed(struct source *source, bool needed)
{
    source->needed = needed;
    if (source->settings.topic || is_running(source))
        return;
    schedule(source);
}

static bool copy_text(char **copy, const char *text)
{
    *copy = text ? strdup(text) : NULL;
    return *copy || !text;
}

DEFINE_CLEANUP(struct source *, source_free)

int source_new(struct source **source, sd_event *loop, const struct source_settings *settings,
               struct observer observer)
{
    CLEANUP(source_freep) struct source *fresh = calloc(1, sizeof *fresh);

    if (!fresh)
        return -ENOMEM;
    struct source_settings *own = &fresh->settings;
    fresh->loop = loop;
    fresh->observer = observer;
    own->interval = settings->interval;
    own->timeout = settings->timeout;
    if (!copy_text(&own->name, settings->name) || !copy_text(&own->command, settings->command) ||
        !copy_text(&own->file, settings->file) || !copy_text(&own->topic, settings->topic) ||
        !copy_text(&own->field, settings->field))
        return -ENOMEM;
    int r = timer_new(loop, &fresh->timer, on_timer, fresh);
    if (r < 0)
        return r;
    *source = TAKE_PTR(fresh);
    return 0;
}

void source_free(struct source *source)
{
    if (!source)
        return;
    command_abandon(source->command);
    job_abandon(source->file_job);
    sd_event_source_disable_unref(source->timer);
    free(source->settings.name);
    free(source->settings.command);
    free(source->settings.file);
    free(source->settings.topic);
    free(source->settings.field);
    free(source->text);
    free(source);
}

const char *source_name(const struct source *source)
{
    return source->settings.name;
}

bool source_has_settings(const struct source *source, const struct source_settings *settings)
{
    const struct source_settings *own = &source->settings;

    return streq(own->name, settings->name) && same_text(own->command, settings->command) &&
           same_text(own->file, settings->file) && same_text(own->topic, settings->topic) &&
           same_text(own->field, settings->field) && own->interval == settings->interval &&
           own->timeout == settings->timeout;
}

const char *source_text(const struct source *source)
{
    return source->text;
}

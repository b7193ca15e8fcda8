#include "panel/light/dimmer.h"

#include <errno.h>

#include "base/job.h"
#include "base/log.h"
#include "base/timer.h"

#define FIRST_RETRY (100 * USEC_PER_MSEC)
#define SLOWEST_RETRY (10 * USEC_PER_SEC)
/* udev sets a PWM channel's owner a moment after its export, so the first failures are not
 * logged. */
#define QUIET_RETRY (400 * USEC_PER_MSEC)

enum { FINISH_WAIT_S = 1 };

struct light_setting {
    struct lighting lighting;
    bool lit;
};

struct dimmer {
    sd_event *loop;
    void (*on_lamp)(void *context);
    void *context;
    struct light_setting wanted;
    bool has_wanted, is_written; /* `wanted` has been written, or is being written */
    struct job *job;
    sd_event_source *retry;
    usec_t retry_after; /* 0 unless the last write failed */
    int logged_error;
    struct lamp lamp;
    bool active_low;
    char device[];
};

struct light_write {
    struct light_setting wanted;
    struct lamp lamp;
    int result;
    struct problem problem;
    bool active_low;
    char device[];
};

static void start_write(struct dimmer *dimmer);

static void run_write(void *data)
{
    struct light_write *write = data;

    write->result =
        sysfs_light_set(&(struct dimmer_settings){write->device, write->active_low},
                        write->wanted.lighting, write->wanted.lit, &write->lamp, &write->problem);
}

static void retry_later(struct dimmer *dimmer)
{
    dimmer->is_written = false;
    dimmer->retry_after = MAX(FIRST_RETRY, MIN(2 * dimmer->retry_after, SLOWEST_RETRY));
    timer_arm(dimmer->retry, clock_now() + dimmer->retry_after);
}

static void on_written(void *context, void *data)
{
    struct dimmer *dimmer = context;
    const struct light_write *write = data;

    dimmer->job = NULL;
    if (write->result < 0) {
        retry_later(dimmer);
        if (dimmer->retry_after > QUIET_RETRY &&
            TAKE(dimmer->logged_error, write->result) != write->result)
            log_warning("backlight.device: %s", write->problem.detail);
        return;
    }
    dimmer->retry_after = 0;
    if (TAKE(dimmer->logged_error, 0))
        log_notice("backlight.device works now");
    if (!dimmer->is_written)
        start_write(dimmer);
    if (!lamp_equal(TAKE(dimmer->lamp, write->lamp), write->lamp))
        dimmer->on_lamp(dimmer->context);
}

static void start_write(struct dimmer *dimmer)
{
    static const struct job_type type = {run_write, on_written, free};
    size_t size = strlen(dimmer->device) + 1;
    struct light_write *write = malloc(sizeof *write + size);

    if (write) {
        *write = (struct light_write){dimmer->wanted, .active_low = dimmer->active_low};
        memcpy(write->device, dimmer->device, size);
    }
    dimmer->is_written = true;
    if (!write || job_start(&dimmer->job, dimmer->loop, &type, write, dimmer) < 0)
        retry_later(dimmer);
}

static int on_retry(UNUSED sd_event_source *timer, UNUSED usec_t due, void *dimmer)
{
    start_write(dimmer);
    return 0;
}

int dimmer_new(struct dimmer **dimmer, sd_event *loop, const struct dimmer_settings *settings,
               void (*on_lamp)(void *context), void *context)
{
    *dimmer = NULL;
    if (!settings->device)
        return 0;

    size_t size = strlen(settings->device) + 1;
    AUTO_FREE struct dimmer *fresh = malloc(sizeof *fresh + size);
    if (!fresh)
        return -ENOMEM;
    *fresh = (struct dimmer){loop, on_lamp, context, .active_low = settings->active_low};
    memcpy(fresh->device, settings->device, size);

    int r = timer_new(loop, &fresh->retry, on_retry, fresh);
    if (r >= 0)
        *dimmer = TAKE_PTR(fresh);
    return r;
}

void dimmer_finish(struct dimmer *dimmer)
{
    while (dimmer && dimmer->job && job_wait(dimmer->job, FINISH_WAIT_S)) {
        job_abandon(TAKE_PTR(dimmer->job));
        if (!dimmer->is_written)
            start_write(dimmer);
    }
}

void dimmer_free(struct dimmer *dimmer)
{
    if (!dimmer)
        return;
    job_abandon(dimmer->job);
    sd_event_source_disable_unref(dimmer->retry);
    free(dimmer);
}

bool dimmer_has_settings(const struct dimmer *dimmer, const struct dimmer_settings *settings)
{
    if (!dimmer || !settings->device)
        return !dimmer && !settings->device;
    return streq(dimmer->device, settings->device) && dimmer->active_low == settings->active_low;
}

void dimmer_set(struct dimmer *dimmer, const struct lighting *lighting, bool lit)
{
    if (!dimmer || (dimmer->has_wanted && dimmer->wanted.lit == lit &&
                    lighting_equal(&dimmer->wanted.lighting, lighting)))
        return;
    dimmer->wanted = (struct light_setting){*lighting, lit};
    dimmer->has_wanted = true;
    dimmer->is_written = false;
    if (!dimmer->job && !dimmer->retry_after)
        start_write(dimmer);
}

struct lamp dimmer_lamp(const struct dimmer *dimmer)
{
    return dimmer ? dimmer->lamp : (struct lamp){0};
}

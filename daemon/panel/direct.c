#include "panel/direct.h"

#include <pthread.h>
#include <sys/prctl.h>

#include "base/thread.h"
#include "panel/hd44780/driver.h"
#include "panel/hd44780/hardware.h"
#include "panel/key_post.h"

/* Shorter than the briefest tap, and longer than a key bounces. */
#define KEY_INTERVAL (40 * USEC_PER_MSEC)

struct mail {
    bool present;
    struct image image;
    usec_t requested_at;
};

struct direct {
    struct panel panel;
    enum rom rom;
    struct key_post *keys; /* or NULL */

    /* While the thread runs, these are its alone. */
    struct timebase time;
    struct bus *bus;
    struct driver *driver;
    struct mail drawing;

    pthread_t thread;
    bool has_thread;
    pthread_cond_t wake;
    pthread_mutex_t lock; /* guards the rest, and is never held during bus work */
    struct mail mailbox;
    bool closing;
    usec_t keys_due;      /* USEC_NEVER while nobody wants them */
    usec_t working_since; /* 0 while it waits */
    struct panel_status status;
};

static void publish_status(struct direct *direct, usec_t requested_at)
{
    struct panel_status old = direct->status;

    driver_get_status(direct->driver, &direct->status);
    if (requested_at && direct->status.health != PANEL_GONE)
        panel_count_latency(&direct->status.counters, usec_sub(clock_now(), requested_at));
    panel_announce(&direct->panel, &old, &direct->status);
}

/* The keys of a bus that has failed wait until a check has mended it. */
static usec_t keys_due(const struct direct *direct)
{
    return direct->bus->error ? USEC_NEVER : direct->keys_due;
}

static void wait_for_work(struct direct *direct, usec_t check_due)
{
    direct->working_since = 0;
    while (!direct->mailbox.present && !direct->closing) {
        usec_t due = MIN(check_due, keys_due(direct));
        struct timespec until = {due / USEC_PER_SEC, due % USEC_PER_SEC * 1000};

        if (clock_now() >= due)
            return;
        if (due == USEC_NEVER)
            pthread_cond_wait(&direct->wake, &direct->lock);
        else
            pthread_cond_clockwait(&direct->wake, &direct->lock, CLOCK_MONOTONIC, &until);
    }
}

/* The functions from here to run() are called with the lock held, and drop it for the bus work. */
static void draw_mail(struct direct *direct)
{
    usec_t now = direct->working_since = clock_now();

    direct->drawing = direct->mailbox;
    direct->mailbox.present = false;
    pthread_mutex_unlock(&direct->lock);
    driver_show(direct->driver, &direct->drawing.image, now);
    pthread_mutex_lock(&direct->lock);
    publish_status(direct, direct->drawing.requested_at);
}

static void check_if_due(struct direct *direct)
{
    usec_t now = direct->working_since = clock_now();

    if (now < driver_check_due(direct->driver))
        return;
    pthread_mutex_unlock(&direct->lock);
    driver_check(direct->driver, now);
    pthread_mutex_lock(&direct->lock);
    publish_status(direct, 0);
}

static void read_keys_if_due(struct direct *direct)
{
    usec_t now = direct->working_since = clock_now();

    if (now < keys_due(direct))
        return;
    direct->keys_due = now + KEY_INTERVAL;
    pthread_mutex_unlock(&direct->lock);

    unsigned pressed = driver_poll_keys(direct->driver, now);
    if (pressed)
        key_post_send(direct->keys, pressed);
    pthread_mutex_lock(&direct->lock);
    publish_status(direct, 0);
}

static void *run(void *context)
{
    struct direct *direct = context;

    prctl(PR_SET_NAME, "lcdd-panel");
    /* The default slack of 50 us would be added to each wait for an instruction. */
    prctl(PR_SET_TIMERSLACK, 1UL);
    pthread_mutex_lock(&direct->lock);
    while (!direct->closing || direct->mailbox.present) {
        wait_for_work(direct, driver_check_due(direct->driver));
        if (direct->mailbox.present)
            draw_mail(direct);
        read_keys_if_due(direct);
        check_if_due(direct);
    }
    pthread_mutex_unlock(&direct->lock);
    return NULL;
}

static void direct_free(struct direct *direct)
{
    key_post_close(direct->keys);
    driver_free(direct->driver);
    bus_close(direct->bus);
    pthread_cond_destroy(&direct->wake);
    pthread_mutex_destroy(&direct->lock);
    free(direct);
}
DEFINE_CLEANUP(struct direct *, direct_free)

static int direct_start(struct panel *panel, struct problem *problem)
{
    struct direct *direct = (struct direct *)panel;

    driver_start(direct->driver, direct->mailbox.present ? &direct->mailbox.image : NULL,
                 clock_now());
    publish_status(direct, 0);

    int result = thread_start(&direct->thread, NULL, run, direct);
    if (result < 0)
        return problem_set(problem, -result, NULL, "cannot start a thread: %s", strerror(-result));
    direct->has_thread = true;
    return 0;
}

static void direct_close(struct panel *panel)
{
    struct direct *direct = (struct direct *)panel;

    pthread_mutex_lock(&direct->lock);
    direct->closing = true;
    pthread_cond_signal(&direct->wake);
    pthread_mutex_unlock(&direct->lock);
    if (direct->has_thread)
        pthread_join(direct->thread, NULL);
    direct_free(direct);
}

static void direct_fit(struct panel *panel, struct image *image, const struct frame *frame,
                       const struct image *previous)
{
    image_fit(image, frame, ((struct direct *)panel)->rom, previous);
}

static void direct_show(struct panel *panel, const struct image *image, usec_t requested_at)
{
    struct direct *direct = (struct direct *)panel;

    pthread_mutex_lock(&direct->lock);
    /* A request whose image is replaced has to wait for the one that replaces it. */
    if (!direct->mailbox.present || !direct->mailbox.requested_at)
        direct->mailbox.requested_at = requested_at;
    direct->mailbox.image = *image;
    direct->mailbox.present = true;
    pthread_mutex_unlock(&direct->lock);
    pthread_cond_signal(&direct->wake);
}

static void direct_get_status(struct panel *panel, struct panel_status *status)
{
    struct direct *direct = (struct direct *)panel;

    pthread_mutex_lock(&direct->lock);
    *status = direct->status;
    pthread_mutex_unlock(&direct->lock);
}

static bool direct_is_stuck(struct panel *panel, usec_t limit)
{
    struct direct *direct = (struct direct *)panel;
    usec_t since;

    pthread_mutex_lock(&direct->lock);
    since = direct->working_since;
    pthread_mutex_unlock(&direct->lock);
    return since != 0 && usec_sub(clock_now(), since) > limit;
}

static void direct_poll_keys(struct panel *panel, bool wanted)
{
    struct direct *direct = (struct direct *)panel;

    pthread_mutex_lock(&direct->lock);
    direct->keys_due = wanted ? 0 : USEC_NEVER;
    pthread_mutex_unlock(&direct->lock);
    pthread_cond_signal(&direct->wake);
}

static const struct panel_ops direct_ops = {
    .start = direct_start,
    .fit = direct_fit,
    .show = direct_show,
    .get_status = direct_get_status,
    .is_stuck = direct_is_stuck,
    .close = direct_close,
    .poll_keys = direct_poll_keys,
};

int direct_open(struct panel **panel, int status_fd, sd_event *loop,
                const struct panel_settings *settings, struct problem *problem)
{
    CLEANUP(direct_freep) struct direct *fresh = calloc(1, sizeof *fresh);
    int result;

    if (!fresh)
        return problem_no_memory(problem);
    pthread_mutex_init(&fresh->lock, NULL);
    pthread_cond_init(&fresh->wake, NULL);
    fresh->panel = (struct panel){&direct_ops, .status_fd = status_fd};
    fresh->rom = settings->rom;
    fresh->status.size = settings->size;
    result = hardware_open_bus(&fresh->bus, settings, &fresh->time, problem);
    if (result == 0 && fresh->bus->key_names)
        result = key_post_open(&fresh->keys, loop, &fresh->panel, fresh->bus->key_names, problem);
    if (result < 0)
        return result;
    fresh->panel.polled_keys = fresh->bus->key_names;
    fresh->keys_due = USEC_NEVER;
    fresh->driver = driver_new(settings, fresh->bus);
    if (!fresh->driver)
        return problem_no_memory(problem);
    publish_status(fresh, 0);
    *panel = &TAKE_PTR(fresh)->panel;
    return 0;
}

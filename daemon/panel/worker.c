#include "panel/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/prctl.h>

#include "base/thread.h"
#include "panel/driver.h"
#include "panel/panel_ops.h"
#include "panel/type.h"

/* Key presses travel from the worker thread to the loop through a pipe, which keeps their order. */
struct key_queue {
    struct panel *panel;
    int pipe[2];
    sd_event_source *source;
};

static int deliver(UNUSED sd_event_source *source, int fd, UNUSED uint32_t events, void *context)
{
    const struct key_queue *queue = context;
    unsigned pressed;

    if (read(fd, &pressed, sizeof pressed) != sizeof pressed || !queue->panel->on_key)
        return 0;
    for (unsigned key = 0; queue->panel->polled_keys[key]; key++) {
        if (pressed >> key & 1)
            queue->panel->on_key(queue->panel->key_context, queue->panel->polled_keys[key]);
    }
    return 0;
}

static void key_queue_close(struct key_queue *queue)
{
    if (!queue)
        return;
    sd_event_source_disable_unref(queue->source);
    cleanup_close(&queue->pipe[0]);
    cleanup_close(&queue->pipe[1]);
    free(queue);
}
DEFINE_CLEANUP(struct key_queue *, key_queue_close)

/* Each bit that is sent becomes a call of the panel's on_key, with that entry of its
 * polled_keys. */
static int key_queue_open(struct key_queue **queue, sd_event *loop, struct panel *panel,
                          struct problem *problem)
{
    CLEANUP(key_queue_closep) struct key_queue *fresh = malloc(sizeof *fresh);

    if (!fresh)
        return problem_no_memory(problem);
    *fresh = (struct key_queue){panel, .pipe = {-1, -1}};

    int r = pipe2(fresh->pipe, O_CLOEXEC | O_NONBLOCK) < 0
                ? -errno
                : sd_event_add_io(loop, &fresh->source, fresh->pipe[0], EPOLLIN, deliver, fresh);
    if (r < 0)
        return problem_set(problem, -r, NULL, "cannot listen to the keys: %s", strerror(-r));
    *queue = TAKE_PTR(fresh);
    return 0;
}

/* From any thread: `pressed` has a bit for each key.
 * The pipe is full only after thousands of presses that the loop has not looked at. */
static void key_queue_send(const struct key_queue *queue, unsigned pressed)
{
    UNUSED ssize_t written = write(queue->pipe[1], &pressed, sizeof pressed);
}

/* Shorter than the briefest tap, and longer than a key bounces. */
#define KEY_INTERVAL (40 * USEC_PER_MSEC)

struct mail {
    bool present;
    struct image image;
    usec_t requested_at;
};

struct worker {
    struct panel panel;
    struct charset charset;
    struct key_queue *keys; /* or NULL */

    /* While the thread runs, only it uses these. */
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

static void publish_status(struct worker *worker, usec_t requested_at)
{
    struct panel_status old = worker->status;

    driver_get_status(worker->driver, &worker->status);
    if (requested_at && worker->status.health != PANEL_GONE)
        panel_count_latency(&worker->status.counters, usec_sub(clock_now(), requested_at));
    panel_status_notify(worker->panel.status_fd, &old, &worker->status);
}

static usec_t keys_due(const struct worker *worker)
{
    if (worker->keys_due == USEC_NEVER || !worker->driver->ops->can_poll_keys(worker->driver))
        return USEC_NEVER;
    return worker->keys_due;
}

static void wait_for_work(struct worker *worker, usec_t check_due)
{
    worker->working_since = 0;
    while (!worker->mailbox.present && !worker->closing) {
        usec_t due = MIN(check_due, keys_due(worker));
        struct timespec until = {due / USEC_PER_SEC, due % USEC_PER_SEC * 1000};

        if (clock_now() >= due)
            return;
        if (due == USEC_NEVER)
            pthread_cond_wait(&worker->wake, &worker->lock);
        else
            pthread_cond_clockwait(&worker->wake, &worker->lock, CLOCK_MONOTONIC, &until);
    }
}

/* The functions from here to run() are called with the lock held, and drop it for the bus work. */
static void draw_mail(struct worker *worker)
{
    usec_t now = worker->working_since = clock_now();

    worker->drawing = worker->mailbox;
    worker->mailbox.present = false;
    pthread_mutex_unlock(&worker->lock);
    driver_show(worker->driver, &worker->drawing.image, now);
    pthread_mutex_lock(&worker->lock);
    publish_status(worker, worker->drawing.requested_at);
}

static void check_if_due(struct worker *worker)
{
    usec_t now = worker->working_since = clock_now();

    if (now < driver_check_due(worker->driver))
        return;
    pthread_mutex_unlock(&worker->lock);
    driver_check(worker->driver, now);
    pthread_mutex_lock(&worker->lock);
    publish_status(worker, 0);
}

static void read_keys_if_due(struct worker *worker)
{
    usec_t now = worker->working_since = clock_now();

    if (now < keys_due(worker))
        return;
    worker->keys_due = now + KEY_INTERVAL;
    pthread_mutex_unlock(&worker->lock);

    unsigned pressed = driver_poll_keys(worker->driver, now);
    if (pressed)
        key_queue_send(worker->keys, pressed);
    pthread_mutex_lock(&worker->lock);
    publish_status(worker, 0);
}

static void *run(void *context)
{
    struct worker *worker = context;

    prctl(PR_SET_NAME, "lcdd-panel");
    /* The default slack of 50 us would be added to each wait for an instruction. */
    prctl(PR_SET_TIMERSLACK, 1UL);
    pthread_mutex_lock(&worker->lock);
    while (!worker->closing || worker->mailbox.present) {
        wait_for_work(worker, driver_check_due(worker->driver));
        if (worker->mailbox.present)
            draw_mail(worker);
        read_keys_if_due(worker);
        check_if_due(worker);
    }
    pthread_mutex_unlock(&worker->lock);
    return NULL;
}

static void worker_free(struct worker *worker)
{
    key_queue_close(worker->keys);
    driver_close(worker->driver);
    pthread_cond_destroy(&worker->wake);
    pthread_mutex_destroy(&worker->lock);
    free(worker);
}
DEFINE_CLEANUP(struct worker *, worker_free)

static int worker_start(struct panel *panel, struct problem *problem)
{
    struct worker *worker = (struct worker *)panel;

    driver_start(worker->driver, worker->mailbox.present ? &worker->mailbox.image : NULL,
                 clock_now());
    publish_status(worker, 0);

    int result = thread_start(&worker->thread, NULL, run, worker);
    if (result < 0)
        return problem_set(problem, -result, NULL, "cannot start a thread: %s", strerror(-result));
    worker->has_thread = true;
    return 0;
}

static void worker_close(struct panel *panel)
{
    struct worker *worker = (struct worker *)panel;

    pthread_mutex_lock(&worker->lock);
    worker->closing = true;
    pthread_cond_signal(&worker->wake);
    pthread_mutex_unlock(&worker->lock);
    if (worker->has_thread)
        pthread_join(worker->thread, NULL);
    worker_free(worker);
}

static void worker_fit(struct panel *panel, struct image *image, const struct frame *frame,
                       const struct image *previous)
{
    image_fit(image, frame, ((struct worker *)panel)->charset, previous);
}

static void worker_show(struct panel *panel, const struct image *image, usec_t requested_at)
{
    struct worker *worker = (struct worker *)panel;

    pthread_mutex_lock(&worker->lock);
    /* A request whose image is replaced has to wait for the one that replaces it. */
    if (!worker->mailbox.present || !worker->mailbox.requested_at)
        worker->mailbox.requested_at = requested_at;
    worker->mailbox.image = *image;
    worker->mailbox.present = true;
    pthread_mutex_unlock(&worker->lock);
    pthread_cond_signal(&worker->wake);
}

static void worker_get_status(struct panel *panel, struct panel_status *status)
{
    struct worker *worker = (struct worker *)panel;

    pthread_mutex_lock(&worker->lock);
    *status = worker->status;
    pthread_mutex_unlock(&worker->lock);
}

static bool worker_is_stuck(struct panel *panel, usec_t limit)
{
    struct worker *worker = (struct worker *)panel;
    usec_t since;

    pthread_mutex_lock(&worker->lock);
    since = worker->working_since;
    pthread_mutex_unlock(&worker->lock);
    return since != 0 && usec_sub(clock_now(), since) > limit;
}

static void worker_poll_keys(struct panel *panel, bool wanted)
{
    struct worker *worker = (struct worker *)panel;

    pthread_mutex_lock(&worker->lock);
    worker->keys_due = wanted ? 0 : USEC_NEVER;
    pthread_mutex_unlock(&worker->lock);
    pthread_cond_signal(&worker->wake);
}

static const struct panel_ops worker_ops = {
    .start = worker_start,
    .fit = worker_fit,
    .show = worker_show,
    .get_status = worker_get_status,
    .is_stuck = worker_is_stuck,
    .close = worker_close,
    .poll_keys = worker_poll_keys,
};

int worker_open(struct panel **panel, int status_fd, sd_event *loop,
                const struct panel_settings *settings, struct problem *problem)
{
    CLEANUP(worker_freep) struct worker *fresh = calloc(1, sizeof *fresh);
    int result;

    if (!fresh)
        return problem_no_memory(problem);
    pthread_mutex_init(&fresh->lock, NULL);
    pthread_cond_init(&fresh->wake, NULL);
    fresh->panel = (struct panel){&worker_ops, .status_fd = status_fd};
    fresh->charset = settings->type->charset(settings);
    fresh->status.size = settings->size;
    fresh->keys_due = USEC_NEVER;
    result = settings->type->driver->open(&fresh->driver, settings, problem);
    if (result < 0)
        return result;

    fresh->panel.polled_keys = fresh->driver->key_names;
    if (fresh->panel.polled_keys)
        result = key_queue_open(&fresh->keys, loop, &fresh->panel, problem);
    if (result < 0)
        return result;
    publish_status(fresh, 0);
    *panel = &TAKE_PTR(fresh)->panel;
    return 0;
}

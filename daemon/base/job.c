#include "base/job.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/eventfd.h>

#include "base/macro.h"
#include "base/thread.h"

/* The default of 8 MiB a thread would soon use up a 32-bit address space. */
enum { STACK_BYTES = 512 * 1024 };

struct job {
    const struct job_type *type;
    void *data, *context;
    pthread_t thread;
    bool is_joinable;
    int finished_fd;
    sd_event_source *finished;
    atomic_uint ref_count; /* the loop and the thread; the last to release the job frees it */
};

static void job_unref(struct job *job)
{
    if (atomic_fetch_sub(&job->ref_count, 1) > 1)
        return;
    cleanup_close(&job->finished_fd);
    job->type->free(job->data);
    free(job);
}

static void *run(void *argument)
{
    struct job *job = argument;
    uint64_t one = 1;

    job->type->work(job->data);
    TEMP_FAILURE_RETRY(write(job->finished_fd, &one, sizeof one));
    job_unref(job);
    return NULL;
}

static int on_finished(sd_event_source *source UNUSED, int fd, uint32_t events UNUSED,
                       void *context)
{
    struct job *job = context;
    uint64_t count;

    if (read(fd, &count, sizeof count) < 0)
        return 0;
    /* The work is done, so this waits only for the thread's exit handlers. */
    job->is_joinable = pthread_join(job->thread, NULL) != 0;
    job->type->done(job->context, job->data);
    job_abandon(job);
    return 0;
}

static int start_thread(struct job *job)
{
    pthread_attr_t attributes;

    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    job->ref_count++;
    int r = thread_start(&job->thread, &attributes, run, job);
    job->is_joinable = r == 0;
    if (r < 0)
        job->ref_count--;
    pthread_attr_destroy(&attributes);
    return r;
}

int job_start(struct job **job, sd_event *loop, const struct job_type *type, void *data,
              void *context)
{
    struct job *fresh = malloc(sizeof *fresh);

    if (!fresh) {
        type->free(data);
        return -ENOMEM;
    }
    *fresh = (struct job){.type = type, .data = data, .context = context, .ref_count = 1};
    fresh->finished_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    int r = fresh->finished_fd < 0 ? -errno : 0;
    if (r >= 0 && sd_event_get_state(loop) != SD_EVENT_FINISHED)
        r = sd_event_add_io(loop, &fresh->finished, fresh->finished_fd, EPOLLIN, on_finished,
                            fresh);
    if (r >= 0)
        r = start_thread(fresh);
    if (r < 0) {
        job_abandon(fresh);
        return r;
    }
    *job = fresh;
    return 0;
}

bool job_wait(struct job *job, unsigned seconds)
{
    struct timespec deadline;

    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += seconds;
    job->is_joinable = pthread_timedjoin_np(job->thread, NULL, &deadline) != 0;
    return !job->is_joinable;
}

void job_abandon(struct job *job)
{
    if (!job)
        return;
    if (job->is_joinable)
        pthread_detach(job->thread);
    sd_event_source_disable_unref(job->finished);
    job_unref(job);
}

#include "values/sources/errand.h"

#include <errno.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/quota.h"

struct errand {
    errand_read *read;
    command_done *done;
    usec_t timeout;
    int result;
    char *bytes;
    size_t size;
    struct problem problem;
    char target[];
};

int errand_read_file(const char *target, usec_t timeout UNUSED, char **bytes, size_t *size,
                     struct problem *problem)
{
    struct stat status;

    /* A FIFO or a terminal would hold the thread until something is written to it. */
    if (stat(target, &status) == 0 && !S_ISREG(status.st_mode))
        return problem_set(problem, EINVAL, NULL, "%s is not a regular file", target);
    int r = file_read(target, QUOTA_BODY_BYTES, bytes, size);
    if (r < 0)
        return problem_set(problem, -r, NULL, "%s: %s", target,
                           r == -EFBIG ? "over the limit of 64 KiB" : strerror(-r));
    return 0;
}

static void run(void *data)
{
    struct errand *errand = data;

    errand->result = errand->read(errand->target, errand->timeout, &errand->bytes, &errand->size,
                                  &errand->problem);
}

static void on_done(void *context, void *data)
{
    const struct errand *errand = data;

    errand->done(context, errand->bytes, errand->size,
                 errand->result < 0 ? errand->problem.detail : NULL);
}

static void errand_free(void *data)
{
    free(((struct errand *)data)->bytes);
    free(data);
}

int errand_start(struct job **job, sd_event *loop, errand_read *read, const char *target,
                 usec_t timeout, command_done *done, void *context)
{
    static const struct job_type type = {run, on_done, errand_free};
    size_t size = strlen(target) + 1;
    struct errand *errand = malloc(sizeof *errand + size);

    if (!errand)
        return -ENOMEM;
    *errand = (struct errand){.read = read, .done = done, .timeout = timeout};
    memcpy(errand->target, target, size);
    return job_start(job, loop, &type, errand, context);
}

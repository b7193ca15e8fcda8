/* A call that may block for ever, such as a read on a dead NFS mount or a DNS look-up, run on a
 * thread of its own so that the loop goes on. */
#pragma once

#include <stdbool.h>
#include <systemd/sd-event.h>

struct job_type {
    void (*work)(void *data);                /* on the thread; touches nothing but `data` */
    void (*done)(void *context, void *data); /* on the loop; the job is gone when it returns */
    void (*free)(void *data);                /* on either */
};

struct job;

/* Starts the thread. Takes ownership of `data`, even on failure. Once the loop has ended, `done` is
 * no longer called: use job_wait(). */
int job_start(struct job **job, sd_event *loop, const struct job_type *type, void *data,
              void *context);

/* Blocks until the work is finished (true) or `seconds` have passed (false). For use at exit, just
 * before job_abandon(). */
bool job_wait(struct job *job, unsigned seconds);

/* Lets the thread finish alone: `done` is not called. Never waits. `job` may be NULL. */
void job_abandon(struct job *job);

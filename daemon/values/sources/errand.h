/* A source's reading that may block, taken on a thread. */
#pragma once

#include "base/clock.h"
#include "base/job.h"
#include "values/sources/command.h"

/* Runs on the thread. `*bytes` is to be freed. */
typedef int errand_read(const char *target, usec_t timeout, char **bytes, size_t *size,
                        struct problem *problem);

int errand_start(struct job **job, sd_event *loop, errand_read *read, const char *target,
                 usec_t timeout, command_done *done, void *context);

/* `target` is a regular file. Even /sys can be slow: a 1-Wire thermometer takes 750 ms. */
errand_read errand_read_file;

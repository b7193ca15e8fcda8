/* Runs a source's shell command without blocking the loop. */
#pragma once

#include <systemd/sd-event.h>

#include "base/problem.h"

struct subprocess;

/* `failure` is NULL on success. The subprocess is freed when this returns. */
typedef void subprocess_done(void *context, const char *output, size_t size, const char *failure);

/* Runs `line` in a process group of its own, with no input, default signals and none of lcdd's
 * descriptors. It is killed when its output passes QUOTA_BODY_BYTES, and whatever it left running
 * in its group is killed when it ends. With `any_status` it fails only by a signal, or if the shell
 * could not run it. */
int subprocess_start(struct subprocess **process, sd_event *loop, const char *line, bool any_status,
                     subprocess_done *done, void *context);

/* Kills the command. `done` is called once it has died, which may be never if it is stuck in a
 * system call. */
void subprocess_kill(struct subprocess *process, const char *reason);

/* Kills the command and frees it, without calling `done` or waiting. Takes NULL. */
void subprocess_abandon(struct subprocess *process);

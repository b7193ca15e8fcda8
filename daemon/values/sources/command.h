/* A shell command from the configuration file, run beside the loop. */
#pragma once

#include <systemd/sd-event.h>

#include "base/problem.h"

struct command;

/* `failure` is NULL when it succeeded. The command is gone when this returns. */
typedef void command_done(void *context, const char *output, size_t size, const char *failure);

/* Runs `line` in a process group of its own, with no input, default signals and none of lcdd's
 * descriptors. It is killed when its output passes QUOTA_BODY_BYTES, and whatever it left running
 * in its group is killed when it ends. With `any_status` it fails only by a signal, or if the shell
 * could not run it. */
int command_start(struct command **command, sd_event *loop, const char *line, bool any_status,
                  command_done *done, void *context);

/* Kills it. `done` follows once it is dead, which in a stuck system call may be never. */
void command_kill(struct command *command, const char *reason);

/* Kills it and frees it, without `done` and without waiting. `command` may be NULL. */
void command_abandon(struct command *command);

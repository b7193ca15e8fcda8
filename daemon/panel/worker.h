/* The worker thread, which runs a panel's driver so that the loop never waits for the bus. The loop
 * leaves each image in a mailbox that holds one, so a slow panel skips images and never falls
 * behind. */
#pragma once

#include "panel/panel_ops.h"

/* Opens the driver of settings->type. The thread begins at panel_start(). */
int worker_open(struct panel **panel, int status_fd, sd_event *loop,
                const struct panel_settings *settings, struct problem *problem);

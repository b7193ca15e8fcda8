/* The kind of panel that lcdd drives itself: a thread, which runs a driver on a bus. */
#pragma once

#include "panel/panel.h"

/* Claims the bus. The thread begins at panel_start(). */
int direct_open(struct panel **panel, int status_fd, sd_event *loop,
                const struct panel_settings *settings, struct problem *problem);

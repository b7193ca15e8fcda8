/* The kind of panel that a running LCDd drives, with lcdd as its client. It lives on the loop. */
#pragma once

#include "panel/panel.h"

/* Succeeds without LCDd too, and is PANEL_GONE whenever that is away. */
int relay_open(struct panel **panel, int status_fd, sd_event *loop,
               const struct panel_settings *settings, struct problem *problem);

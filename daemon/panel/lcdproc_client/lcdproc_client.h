/* A panel that a running LCDd drives, with lcdd as its client. It runs on the loop, and needs no
 * worker thread. */
#pragma once

#include "panel/type.h"

/* It opens without LCDd too, and is PANEL_GONE whenever LCDd cannot be reached. */
extern const struct panel_type lcdproc_client_type;

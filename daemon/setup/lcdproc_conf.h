/* The wiring that LCDproc's server has been given. */
#pragma once

#include "setup/draft.h"

#define LCDPROC_CONF_PATH "/etc/LCDd.conf"

/* Fills in `draft` from the file's text. False if that names no driver. Pure.
 *
 * A GPIO chip that the file does not name is left empty. */
bool lcdproc_conf_read(const char *text, struct draft *draft, char driver[64]);

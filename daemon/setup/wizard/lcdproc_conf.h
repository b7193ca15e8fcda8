/* Reads the wiring from LCDd's configuration file. */
#pragma once

#include "setup/wizard/draft.h"

#define LCDPROC_CONF_PATH "/etc/LCDd.conf"

enum { DRIVER_NAME_SIZE = 64 };

/* Fills in `draft` from the file's text: with the wiring where lcdd can drive that itself, and else
 * with LCDd's address. A GPIO chip that the file does not name is left empty. False if it names no
 * driver. Pure. */
bool lcdproc_conf_read(const char *text, struct draft *draft, char driver[DRIVER_NAME_SIZE]);

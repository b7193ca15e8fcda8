/* How long a TCP connection to "host:port" takes. */
#pragma once

#include "values/sources/errand.h"

/* Whether `target` is well-formed. Asks no resolver. */
int port_check_target(const char *target, struct problem *problem);

/* Gives whole milliseconds, without the look-up of the name. They are rounded up, because a
 * condition takes 0 for false. */
errand_read port_check_read;

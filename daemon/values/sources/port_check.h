/* How long a TCP connection to "host:port" takes. */
#pragma once

#include "base/clock.h"
#include "base/problem.h"

/* Returns 0 if `target` is well-formed. No name is looked up. */
int port_check_validate(const char *target, struct problem *problem);

/* Connects, and gives the time taken as text, not counting the DNS look-up. It is rounded up to
 * whole milliseconds, because a condition takes 0 for false. It blocks, so call it on a thread. */
int port_check_read(const char *target, usec_t timeout, char **bytes, size_t *size,
                    struct problem *problem);

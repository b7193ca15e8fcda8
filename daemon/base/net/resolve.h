/* Looks up the name in "host:port" off the loop. */
#pragma once

#include "base/job.h"
#include "base/net/address.h"

/* `address` is NULL if the look-up failed. An IPv4 address is preferred to any other. */
typedef void resolve_done(void *context, const struct address *address);

/* Whether `text` has the form "name:port". */
bool resolve_is_host_port(const char *text);

int resolve_start(struct job **job, sd_event *loop, const char *text, resolve_done *done,
                  void *context);

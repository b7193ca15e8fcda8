/* Looks up the name in "host:port" off the loop. */
#pragma once

#include "base/job.h"
#include "base/net/address.h"

/* `address` is NULL when there is none. An IPv4 one comes before any other. */
typedef void resolve_done(void *context, const struct address *address);

/* Whether `text` has the form "name:port". */
bool resolve_takes(const char *text);

int resolve_start(struct job **job, sd_event *loop, const char *text, resolve_done *done,
                  void *context);

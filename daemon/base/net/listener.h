/* A listening socket on the event loop. */
#pragma once

#include <systemd/sd-event.h>

struct listener;

/* Takes over `fd`, even on failure. `on_accept` takes over each new, non-blocking connection. */
int listener_new(struct listener **listener, sd_event *loop, int fd,
                 void (*on_accept)(void *context, int fd), void *context);
void listener_free(struct listener *listener);

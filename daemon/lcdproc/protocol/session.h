/* A client's session: it splits the input into lines, runs each as a command, and at the end
 * removes all that the client owns. It knows nothing of sockets. */
#pragma once

#include "lcdproc/client.h"

/* Carries out each command that these bytes complete. */
void session_feed(struct client *client, const char *bytes, size_t size);

void session_end(struct client *client);

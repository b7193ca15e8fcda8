/* A client's conversation: bytes in, commands carried out, and at the end all that it owns taken
 * away. It knows no socket. */
#pragma once

#include "lcdproc/client.h"

/* Carries out each command that these bytes complete. */
void session_feed(struct client *client, const char *bytes, size_t size);

void session_end(struct client *client);

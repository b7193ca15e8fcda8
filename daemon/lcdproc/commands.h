/* The table of the protocol's commands. */
#pragma once

#include "lcdproc/client.h"

/* Carries out one line, which it takes apart, and answers it. */
void commands_run(struct client *client, char *line);

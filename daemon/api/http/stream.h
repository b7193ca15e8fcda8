/* Server-sent events. A client that reads slowly skips to the newest state, so it holds one event
 * of each kind and a few button presses, and delays no one. */
#pragma once

#include "api/http/connection.h"

/* Makes the response, which owns the stream. */
int stream_open(struct connection *connection, struct MHD_Response **response,
                struct problem *problem);

void stream_end(struct stream *stream);

/* Call this when the stream's connection is freed. libmicrohttpd may release the response only
 * later. */
void stream_orphan(struct stream *stream);

/* A server's connections and their deadlines. Calls go one way: from server.c through exchange.c
 * and stream.c down to here. */
#pragma once

#include <microhttpd.h>
#include <systemd/sd-event.h>

#include "api/api.h"
#include "api/http/guard.h"

/* A client has this long to send a whole request, however steadily it trickles, and as long again
 * to take the reply or to stay idle. */
#define CLIENT_TIMEOUT (10 * USEC_PER_SEC)

struct server {
    sd_event *loop;
    struct api *api;
    const struct guard *guard;
    bool has_tls;
    struct MHD_Daemon *daemon;
    sd_event_source *readable, *run_again, *deadline_timer;
    usec_t earliest_deadline;
    LIST_HEAD(, connection) connections;
    size_t connection_count, stream_count, large_body_count;
};

struct connection {
    struct server *server;
    struct MHD_Connection *handle;
    usec_t deadline;
    struct stream *stream; /* NULL unless it follows /v1/events */
    LIST_ENTRY(connection) link;
};

/* NULL without memory. */
struct connection *connection_new(struct server *server, struct MHD_Connection *handle);
void connection_free(struct connection *connection);

/* Makes sure that the server's timer fires no later than this connection's deadline. */
void connection_watch_deadline(const struct connection *connection);

/* The connection is shut when this much more time has passed. */
void connection_allow(struct connection *connection, usec_t time);

/* Runs libmicrohttpd in the next iteration of the loop. */
void server_wake(struct server *server);

static inline int connection_fd(const struct connection *connection)
{
    return MHD_get_connection_info(connection->handle, MHD_CONNECTION_INFO_CONNECTION_FD)
        ->connect_fd;
}

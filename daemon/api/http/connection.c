#include "api/http/connection.h"

#include "base/timer.h"

void server_wake(struct server *server)
{
    sd_event_source_set_enabled(server->run_again, SD_EVENT_ONESHOT);
}

void connection_watch_deadline(const struct connection *connection)
{
    struct server *server = connection->server;

    if (connection->deadline >= server->earliest_deadline)
        return;
    server->earliest_deadline = connection->deadline;
    timer_arm(server->deadline_timer, connection->deadline);
}

void connection_allow(struct connection *connection, usec_t time)
{
    connection->deadline = clock_now() + time;
    connection_watch_deadline(connection);
}

struct connection *connection_new(struct server *server, struct MHD_Connection *handle)
{
    struct connection *connection = calloc(1, sizeof *connection);

    if (!connection)
        return NULL;
    connection->server = server;
    connection->handle = handle;
    LIST_INSERT_HEAD(&server->connections, connection, link);
    server->connection_count++;
    connection_allow(connection, CLIENT_TIMEOUT);
    return connection;
}

void connection_free(struct connection *connection)
{
    struct server *server = connection->server;

    LIST_REMOVE(connection, link);
    free(connection);
    if (--server->connection_count == 0) {
        server->earliest_deadline = USEC_NEVER;
        timer_arm(server->deadline_timer, USEC_NEVER);
    }
}

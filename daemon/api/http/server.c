#include "api/http/server.h"

#include <errno.h>
#include <stdio.h>
#include <sys/socket.h>

#include "api/http/connection.h"
#include "api/http/exchange.h"
#include "api/http/stream.h"
#include "base/timer.h"

static int on_run(UNUSED sd_event_source *source, void *context)
{
    struct server *server = context;
    MHD_UNSIGNED_LONG_LONG timeout_ms;

    MHD_run(server->daemon);
    /* libmicrohttpd is given no time-outs, so any time-out that it reports means that work is
     * left. */
    if (MHD_get_timeout(server->daemon, &timeout_ms) == MHD_YES)
        server_wake(server);
    return 0;
}

static int on_readable(sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
                       void *context)
{
    return on_run(source, context);
}

/* libmicrohttpd then finds the socket closed, and cleans up as for a client that left. */
static void connection_shut(struct connection *connection)
{
    shutdown(connection_fd(connection), SHUT_RDWR);
    if (connection->stream)
        stream_end(connection->stream);
    connection->deadline = USEC_NEVER;
}

static int on_deadline(UNUSED sd_event_source *timer, UNUSED usec_t due, void *context)
{
    struct server *server = context;
    struct connection *connection;
    usec_t now = clock_now();

    server->earliest_deadline = USEC_NEVER;
    LIST_FOREACH (connection, &server->connections, link) {
        if (connection->deadline <= now)
            connection_shut(connection);
        connection_watch_deadline(connection);
    }
    return 0;
}

static void on_connection(void *server, struct MHD_Connection *handle, void **context,
                          enum MHD_ConnectionNotificationCode code)
{
    struct connection *connection = *context;

    if (code == MHD_CONNECTION_NOTIFY_STARTED) {
        *context = connection_new(server, handle);
    } else if (connection) {
        if (connection->stream)
            stream_orphan(connection->stream);
        connection_free(connection);
    }
}

/* A decoded %00 would cut the name short, and "a%00b" would then overwrite page "a". */
static size_t unescape(UNUSED void *context, UNUSED struct MHD_Connection *handle, char *text)
{
    return strstr(text, "%00") ? strlen(text) : MHD_http_unescape(text);
}

static struct MHD_Daemon *start_daemon(struct server *server, const struct tls_files *tls)
{
    unsigned flags = MHD_USE_EPOLL | MHD_USE_NO_LISTEN_SOCKET | MHD_ALLOW_SUSPEND_RESUME;
    struct MHD_OptionItem tls_options[] = {
        {MHD_OPTION_HTTPS_MEM_CERT, 0, tls ? tls->certificate : NULL},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, tls ? tls->key : NULL},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"},
        {MHD_OPTION_END, 0, NULL},
    };

    // clang-format off
    return MHD_start_daemon(flags | (tls ? MHD_USE_TLS : 0), 0, NULL, NULL, exchange_handle, NULL,
        MHD_OPTION_NOTIFY_CONNECTION, on_connection, server,
        MHD_OPTION_NOTIFY_COMPLETED, exchange_finish, NULL,
        MHD_OPTION_UNESCAPE_CALLBACK, unescape, NULL,
        MHD_OPTION_ARRAY, tls ? tls_options : &tls_options[ARRAY_SIZE(tls_options) - 1],
        MHD_OPTION_END);
    // clang-format on
}

static int refuse_start(const struct tls_files *tls, struct problem *problem)
{
    return problem_set(problem, EIO, NULL, "cannot start the HTTP server%s",
                       tls ? "; http.tls_cert_file and http.tls_key_file must hold a certificate "
                             "and its key, as PEM and without a password"
                           : "");
}

int server_check_tls(const struct tls_files *tls, struct problem *problem)
{
    struct MHD_Daemon *daemon = start_daemon(NULL, tls);

    if (!daemon)
        return refuse_start(tls, problem);
    MHD_stop_daemon(daemon);
    return 0;
}

static int join_loop(struct server *server)
{
    int epoll_fd = MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    int r =
        sd_event_add_io(server->loop, &server->readable, epoll_fd, EPOLLIN, on_readable, server);

    if (r >= 0)
        r = sd_event_add_defer(server->loop, &server->run_again, on_run, server);
    if (r >= 0)
        r = timer_new(server->loop, &server->deadline_timer, on_deadline, server);
    return r;
}

int server_new(struct server **server, sd_event *loop, struct api *api, const struct guard *guard,
               const struct tls_files *tls, struct problem *problem)
{
    struct server *fresh = malloc(sizeof *fresh);

    if (!fresh)
        return problem_no_memory(problem);
    *fresh = (struct server){loop, api, guard, tls != NULL, .earliest_deadline = USEC_NEVER};
    fresh->daemon = start_daemon(fresh, tls);
    if (!fresh->daemon || join_loop(fresh) < 0) {
        server_free(fresh);
        return refuse_start(tls, problem);
    }
    *server = fresh;
    return 0;
}

void server_free(struct server *server)
{
    struct connection *connection;

    if (!server)
        return;
    /* MHD_stop_daemon() aborts if a connection is still suspended. */
    LIST_FOREACH (connection, &server->connections, link)
        if (connection->stream)
            stream_end(connection->stream);
    sd_event_source_disable_unref(server->readable);
    if (server->daemon)
        MHD_stop_daemon(server->daemon);
    sd_event_source_disable_unref(server->run_again);
    sd_event_source_disable_unref(server->deadline_timer);
    free(server);
}

static void turn_away(struct server *server, int fd)
{
    char text[512];

    /* Unread input would make close() send a reset, and the client would miss the reply. */
    recv(fd, text, sizeof text, MSG_DONTWAIT);
    int length = snprintf(text, sizeof text,
                          "HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\n"
                          "Retry-After: 1\r\nContent-Type: application/problem+json\r\n\r\n"
                          "{\"type\": \"about:blank\", \"title\": \"Service Unavailable\", "
                          "\"status\": 503, \"detail\": \"at the limit of %d connections\"}\n",
                          QUOTA_CONNECTIONS);
    if (!server->has_tls)
        send(fd, text, length, MSG_DONTWAIT | MSG_NOSIGNAL);
    shutdown(fd, SHUT_WR);
    close(fd);
    api_count_reply(server->api, MHD_HTTP_SERVICE_UNAVAILABLE);
}

void server_add(struct server *server, int fd)
{
    struct sockaddr_storage peer = {0};
    socklen_t length = sizeof peer;

    /* Some of them may have closed since the last run. */
    if (server->connection_count >= QUOTA_CONNECTIONS)
        on_run(NULL, server);
    if (server->connection_count >= QUOTA_CONNECTIONS) {
        turn_away(server, fd);
        return;
    }
    getpeername(fd, (struct sockaddr *)&peer, &length);
    MHD_add_connection(server->daemon, fd, (struct sockaddr *)&peer, length);
    server_wake(server);
}

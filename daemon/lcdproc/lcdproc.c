#include "lcdproc/lcdproc.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>

#include "base/log.h"
#include "base/net/address.h"
#include "base/net/listener.h"
#include "base/timer.h"
#include "lcdproc/keys.h"
#include "lcdproc/pace.h"
#include "lcdproc/protocol/session.h"
#include "lcdproc/screen.h"

/* Long enough to type it. After `hello`, a client with a still screen may be silent for ever. */
#define TIME_FOR_HELLO (60 * USEC_PER_SEC)

enum {
    /* One read an iteration of the loop, so that a busy client holds up no one. */
    READ_BYTES = 4096,
    /* How much a client may leave unread: this much in the socket, and as much again in our
     * buffer. */
    UNREAD_BYTES = 64 * 1024,
    KEEPALIVE_IDLE_S = 60,
};

struct lcdproc {
    struct clients clients;
    size_t connection_count;
    struct listener *listener;
};

struct client_connection {
    struct lcdproc *server;
    struct client client;
    int fd;
    struct pace pace;
    bool is_throttled; /* it is not read until `rest` fires */
    sd_event_source *io, *soon, *deadline, *rest;
};

static void client_connection_free(struct client_connection *connection)
{
    session_end(&connection->client);
    connection->server->connection_count--;
    sd_event_source_disable_unref(connection->io);
    sd_event_source_disable_unref(connection->soon);
    sd_event_source_disable_unref(connection->deadline);
    sd_event_source_disable_unref(connection->rest);
    close(connection->fd);
    free(connection);
}

/* Sends what the socket takes. Returns whether the connection goes on. */
static bool send_output(struct client_connection *connection)
{
    struct client *client = &connection->client;
    const struct buffer *output = &client->output;
    ssize_t sent =
        output->size > 0 ? send(connection->fd, output->data, output->size, MSG_NOSIGNAL) : 0;

    if (sent < 0 && errno != EAGAIN)
        return false;
    client_take_output(client, MAX(sent, 0));
    if (output->size > UNREAD_BYTES) {
        log_warning("dropped an LCDproc client that left over %d KiB of replies unread",
                    UNREAD_BYTES / 1024);
        return false;
    }
    sd_event_source_set_io_events(connection->io, (connection->is_throttled ? 0 : EPOLLIN) |
                                                      (output->size > 0 ? EPOLLOUT : 0));
    return !client->is_leaving;
}

static int flush(UNUSED sd_event_source *source, void *context)
{
    struct client_connection *connection = context;

    sd_event_source_set_enabled(connection->soon, SD_EVENT_OFF);
    if (!send_output(connection))
        client_connection_free(connection);
    return 0;
}

static void on_output(void *context)
{
    struct client_connection *connection = context;

    sd_event_source_set_enabled(connection->soon, SD_EVENT_ONESHOT);
}

static int on_rested(sd_event_source *timer, UNUSED usec_t due, void *context)
{
    struct client_connection *connection = context;

    connection->is_throttled = false;
    return flush(timer, connection);
}

static void keep_pace(struct client_connection *connection)
{
    usec_t now = clock_now(), next_read = pace_count(&connection->pace, now);

    if (next_read <= now)
        return;
    if (!connection->rest &&
        timer_new(connection->server->clients.loop, &connection->rest, on_rested, connection) < 0)
        return;
    connection->is_throttled = true;
    timer_arm(connection->rest, next_read);
}

static void receive(struct client_connection *connection)
{
    char bytes[READ_BYTES];
    ssize_t count = recv(connection->fd, bytes, sizeof bytes, 0);

    if (count > 0)
        session_feed(&connection->client, bytes, count);
    else if (count == 0 || errno != EAGAIN)
        connection->client.is_leaving = true;
    /* A full read means that more of the same batch follows, and a batch counts as one read. */
    if (count > 0 && count < READ_BYTES)
        keep_pace(connection);
}

static int on_io(sd_event_source *source, UNUSED int fd, uint32_t events, void *context)
{
    struct client_connection *connection = context;

    if (events != EPOLLOUT)
        receive(connection);
    if (connection->client.has_greeted)
        connection->deadline = sd_event_source_disable_unref(connection->deadline);
    return flush(source, connection);
}

static int on_no_hello(UNUSED sd_event_source *timer, UNUSED usec_t due, void *connection)
{
    client_connection_free(connection);
    return 0;
}

/* With keepalives, the screens of a host that lost power go too. */
static void tune_socket(int fd)
{
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &(int){UNREAD_BYTES}, sizeof(int));
    setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &(int){1}, sizeof(int));
    setsockopt(fd, IPPROTO_TCP, TCP_KEEPIDLE, &(int){KEEPALIVE_IDLE_S}, sizeof(int));
}

static void on_accept(void *context, int fd)
{
    struct lcdproc *server = context;
    sd_event *loop = server->clients.loop;
    struct client_connection *connection =
        server->connection_count < QUOTA_CONNECTIONS ? malloc(sizeof *connection) : NULL;

    if (!connection) {
        dprintf(fd, "huh? at the limit of %d connections\n", QUOTA_CONNECTIONS);
        close(fd);
        return;
    }
    *connection = (struct client_connection){server, .fd = fd};
    client_init(&connection->client, &server->clients, on_output, connection);
    server->connection_count++;
    tune_socket(fd);
    if (sd_event_add_defer(loop, &connection->soon, flush, connection) < 0 ||
        sd_event_add_io(loop, &connection->io, fd, EPOLLIN, on_io, connection) < 0 ||
        timer_new(loop, &connection->deadline, on_no_hello, connection) < 0)
        client_connection_free(connection);
    else
        timer_arm(connection->deadline, clock_now() + TIME_FOR_HELLO);
}

static void log_address(int fd)
{
    struct address address;
    char text[ADDRESS_TEXT_SIZE];

    if (address_of_socket(&address, fd) < 0)
        return;
    address_format(&address, text);
    log_info("listening for LCDproc clients on %s", text);
}

int lcdproc_open(struct lcdproc **lcdproc, sd_event *loop, struct content *content,
                 const struct lcdproc_settings *settings, struct problem *problem)
{
    struct address address;

    if (!settings->enabled)
        return 0;

    AUTO_FREE struct lcdproc *fresh = calloc(1, sizeof *fresh);
    if (!fresh)
        return problem_no_memory(problem);
    clients_init(&fresh->clients, loop, content, settings);

    int r = address_parse(&address, settings->listen, problem);
    int fd = r < 0 ? r : address_listen(&address, "lcdproc.listen", problem);
    if (fd < 0)
        return fd;
    if (listener_new(&fresh->listener, loop, fd, on_accept, fresh) < 0)
        return problem_no_memory(problem);
    log_address(fd);
    *lcdproc = TAKE_PTR(fresh);
    return 0;
}

void lcdproc_close(struct lcdproc *lcdproc)
{
    if (!lcdproc)
        return;
    while (!LIST_EMPTY(&lcdproc->clients.all))
        client_connection_free(LIST_FIRST(&lcdproc->clients.all)->context);
    listener_free(lcdproc->listener);
    free(lcdproc);
}

void lcdproc_resize(struct lcdproc *lcdproc, struct size size)
{
    struct client *client;

    if (!lcdproc)
        return;
    lcdproc->clients.menus.size = size;
    LIST_FOREACH (client, &lcdproc->clients.all, link)
        screens_resize(client, size);
}

bool lcdproc_claim_key(struct lcdproc *lcdproc, const char *key, bool may_open_menu)
{
    return lcdproc && keys_deliver(&lcdproc->clients, key, may_open_menu);
}

bool lcdproc_wants_key(const struct lcdproc *lcdproc, const char *key)
{
    return lcdproc && keys_are_wanted(&lcdproc->clients, key);
}

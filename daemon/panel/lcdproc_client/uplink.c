#include "panel/lcdproc_client/uplink.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>

#include "base/net/address.h"
#include "base/net/resolve.h"
#include "base/timer.h"

#define FIRST_RETRY (250 * USEC_PER_MSEC)
#define SLOWEST_RETRY (5 * USEC_PER_SEC)
/* Drivers at 1200 baud hold LCDd up for about a second. */
#define TIME_TO_ANSWER (5 * USEC_PER_SEC)

enum { LINE_BYTES = 512, KEEPALIVE_IDLE_S = 60 };

struct uplink {
    sd_event *loop;
    const struct lcdproc_client_settings *settings;
    const struct uplink_events *events;
    void *context;
    enum { LINK_DOWN, LINK_CONNECTING, LINK_ASKING, LINK_RESTING } state;
    struct job *lookup;
    sd_event_source *io; /* owns the socket */
    sd_event_source *timer;
    usec_t retry_after, began;
    char input[LINE_BYTES];
    size_t input_size;
};

static void hang_up(struct uplink *link)
{
    job_abandon(TAKE_PTR(link->lookup));
    link->io = sd_event_source_disable_unref(link->io);
    link->input_size = 0;
    link->state = LINK_DOWN;
}

void uplink_drop(struct uplink *link, const char *reason)
{
    usec_t now = clock_now();

    /* The back-off is reset only by a connection that lasted, and not by one that failed at
     * once. */
    if (link->state >= LINK_ASKING && now - link->began > SLOWEST_RETRY)
        link->retry_after = FIRST_RETRY;
    timer_arm(link->timer, now + link->retry_after);
    link->retry_after = MIN(2 * link->retry_after, SLOWEST_RETRY);
    link->events->on_lost(link->context, reason); /* `reason` may lie in the input */
    hang_up(link);
}

void uplink_ask(struct uplink *link, const char *bytes, size_t size)
{
    ssize_t sent = send(sd_event_source_get_io_fd(link->io), bytes, size, MSG_NOSIGNAL);

    link->state = LINK_ASKING;
    timer_arm(link->timer, clock_now() + TIME_TO_ANSWER);
    /* All that was sent before has been answered, so the socket has room. */
    if (sent != (ssize_t)size)
        uplink_drop(link, strerror(sent < 0 ? errno : ENOBUFS));
}

void uplink_idle(struct uplink *link, usec_t until)
{
    link->state = LINK_RESTING;
    timer_arm(link->timer, until);
}

static void hand_on_lines(struct uplink *link)
{
    char *line = link->input, *end;

    while ((end = memchr(line, '\n', link->input + link->input_size - line))) {
        *end = '\0';
        link->events->on_line(link->context, line);
        if (link->state == LINK_DOWN)
            return;
        line = end + 1;
    }
    link->input_size -= line - link->input;
    memmove(link->input, line, link->input_size);
    if (link->input_size == sizeof link->input)
        uplink_drop(link, "it does not speak LCDproc's protocol");
}

static void receive(struct uplink *link, int fd)
{
    ssize_t count =
        recv(fd, link->input + link->input_size, sizeof link->input - link->input_size, 0);

    if (count > 0) {
        link->input_size += count;
        hand_on_lines(link);
    } else if (count == 0 || errno != EAGAIN) {
        uplink_drop(link, count == 0 ? "it closed the connection" : strerror(errno));
    }
}

/* Only a connection shows whether an address or a name is this host's. */
static bool is_own_listener(const struct uplink *link, int fd)
{
    struct address listener, near, far = {.length = sizeof far.storage};
    struct problem ignored;

    if (!link->settings->own_listener ||
        address_parse(&listener, link->settings->own_listener, &ignored) < 0 ||
        address_of_socket(&near, fd) < 0 ||
        getpeername(fd, (struct sockaddr *)&far.storage, &far.length) < 0)
        return false;
    return address_covers(&listener, &far) &&
           (address_is_loopback(&far) || address_same_host(&near, &far));
}

static void finish_connecting(struct uplink *link, int fd)
{
    int error = 0;

    getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error});
    if (error) {
        uplink_drop(link, strerror(error));
    } else if (is_own_listener(link, fd)) {
        uplink_drop(link, "that is lcdd's own lcdproc.listen; give one of the two another port");
    } else {
        sd_event_source_set_io_events(link->io, EPOLLIN);
        link->began = clock_now();
        link->events->on_open(link->context);
    }
}

static int on_io(UNUSED sd_event_source *source, int fd, UNUSED uint32_t events, void *context)
{
    struct uplink *link = context;

    if (link->state == LINK_CONNECTING)
        finish_connecting(link, fd);
    else
        receive(link, fd);
    return 0;
}

static int start_connecting(struct uplink *link, const struct address *address)
{
    AUTO_CLOSE int fd =
        socket(address->storage.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

    if (fd < 0)
        return -errno;
    /* An IPv4 address in the form of IPv6 would get past is_own_listener(). */
    setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &(int){1}, sizeof(int));
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &(int){1}, sizeof(int));
    setsockopt(fd, IPPROTO_TCP, TCP_KEEPIDLE, &(int){KEEPALIVE_IDLE_S}, sizeof(int));
    /* If the kernel picks LCDd's port as this socket's source port, LCDd can then still bind it. */
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (connect(fd, (const struct sockaddr *)&address->storage, address->length) < 0 &&
        errno != EINPROGRESS)
        return -errno;

    int r = sd_event_add_io(link->loop, &link->io, fd, EPOLLOUT, on_io, link);
    if (r < 0)
        return r;
    sd_event_source_set_io_fd_own(link->io, true);
    TAKE_FD(fd);
    link->state = LINK_CONNECTING;
    timer_arm(link->timer, clock_now() + TIME_TO_ANSWER);
    return 0;
}

static void on_found(void *context, const struct address *address)
{
    struct uplink *link = context;
    int r = address ? start_connecting(link, address) : 0;

    link->lookup = NULL;
    if (!address || r < 0)
        uplink_drop(link, address ? strerror(-r) : "its name cannot be looked up");
}

static void dial(struct uplink *link)
{
    struct address address;
    struct problem ignored;
    int r = address_parse(&address, link->settings->server, &ignored) == 0
                ? start_connecting(link, &address)
                : resolve_start(&link->lookup, link->loop, link->settings->server, on_found, link);

    if (r < 0)
        uplink_drop(link, strerror(-r));
}

static int on_timer(UNUSED sd_event_source *timer, UNUSED usec_t due, void *context)
{
    struct uplink *link = context;

    if (link->state == LINK_DOWN)
        dial(link);
    else if (link->state == LINK_RESTING)
        link->events->on_quiet(link->context);
    else
        uplink_drop(link, "it does not answer");
    return 0;
}

int uplink_new(struct uplink **link, sd_event *loop, const struct lcdproc_client_settings *settings,
               const struct uplink_events *events, void *context)
{
    AUTO_FREE struct uplink *fresh = malloc(sizeof *fresh);

    if (!fresh)
        return -ENOMEM;
    *fresh = (struct uplink){loop, settings, events, context, .retry_after = FIRST_RETRY};

    int r = timer_new(loop, &fresh->timer, on_timer, fresh);
    if (r < 0)
        return r;
    timer_arm(fresh->timer, clock_now());
    *link = TAKE_PTR(fresh);
    return 0;
}

void uplink_free(struct uplink *link)
{
    hang_up(link);
    sd_event_source_disable_unref(link->timer);
    free(link);
}

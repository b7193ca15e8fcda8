#include "values/sources/port_check.h"

#include <errno.h>
#include <limits.h>
#include <netdb.h>
#include <poll.h>
#include <stdio.h>

#include "base/net/address.h"

struct host_port {
    char host[256];
    const char *port;
};

static int split(const char *target, struct host_port *endpoint, struct problem *problem)
{
    bool is_bracketed = target[0] == '[';
    const char *host = target + is_bracketed;
    size_t length = strcspn(host, is_bracketed ? "] /" : ": /");

    endpoint->port = after_prefix(host + length, is_bracketed ? "]:" : ":");
    if (length == 0 || length >= sizeof endpoint->host || address_read_port(endpoint->port) < 1)
        return problem_set(problem, EINVAL, NULL,
                           "must be a host and a port from 1 to 65535, such as \"nas.lan:445\" or "
                           "\"[2001:db8::1]:22\"");
    memcpy(endpoint->host, host, length);
    endpoint->host[length] = '\0';
    return 0;
}

int port_check_validate(const char *target, struct problem *problem)
{
    return split(target, &(struct host_port){0}, problem);
}

static int try_address(const struct addrinfo *address, usec_t timeout, usec_t *taken)
{
    AUTO_CLOSE int fd = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    usec_t start = clock_now();
    int error;

    if (fd < 0 || (connect(fd, address->ai_addr, address->ai_addrlen) < 0 && errno != EINPROGRESS))
        return -errno;
    int ready = poll(&(struct pollfd){fd, POLLOUT, 0}, 1, MIN(timeout / USEC_PER_MSEC, INT_MAX));
    *taken = clock_now() - start;
    if (ready == 0)
        return -ETIMEDOUT;
    if (ready < 0 || getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error}) < 0)
        return -errno;
    return -error;
}

/* The addresses share the time-out, so that a silent IPv6 address leaves some for the IPv4 one. */
static int try_each(const struct addrinfo *addresses, usec_t deadline, usec_t *taken)
{
    size_t left = 0;
    int r = -EADDRNOTAVAIL;

    for (const struct addrinfo *address = addresses; address; address = address->ai_next)
        left++;
    for (; left > 0 && r < 0; addresses = addresses->ai_next)
        r = try_address(addresses, usec_sub(deadline, clock_now()) / left--, taken);
    return r;
}

int port_check_read(const char *target, usec_t timeout, char **bytes, size_t *size,
                    struct problem *problem)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    usec_t deadline = usec_add(clock_now(), timeout), taken = 0;
    struct addrinfo *addresses;
    struct host_port endpoint;
    int r = split(target, &endpoint, problem);

    if (r < 0)
        return r;
    r = getaddrinfo(endpoint.host, endpoint.port, &hints, &addresses);
    if (r != 0)
        return problem_set(problem, ENXIO, NULL, "%s: %s", endpoint.host, gai_strerror(r));
    r = try_each(addresses, deadline, &taken);
    freeaddrinfo(addresses);
    if (r < 0)
        return problem_set(problem, -r, NULL, "%s: %s", target, strerror(-r));
    if (asprintf(bytes, "%u", (unsigned)(taken / USEC_PER_MSEC + 1)) < 0) {
        *bytes = NULL;
        return problem_no_memory(problem);
    }
    *size = strlen(*bytes);
    return 0;
}

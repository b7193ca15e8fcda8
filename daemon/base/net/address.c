#include "base/net/address.h"

#include <errno.h>
#include <limits.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdint.h>
#include <stdio.h>

#include "base/log.h"
#include "base/words.h"

int address_read_port(const char *text)
{
    unsigned long number = is_made_of(text, DIGITS) ? strtoul(text, NULL, 10) : ULONG_MAX;

    return number <= UINT16_MAX ? (int)number : -1;
}

static bool parse_numeric(struct address *address, char *host, const char *port)
{
    struct addrinfo hints = {.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV, .ai_family = AF_INET};
    struct addrinfo *found;
    size_t length = strlen(host);

    if (length > 2 && host[0] == '[' && host[length - 1] == ']') {
        host[length - 1] = '\0';
        host++;
        hints.ai_family = AF_INET6;
    }
    if (getaddrinfo(strcasecmp(host, "localhost") == 0 ? "127.0.0.1" : host, port, &hints, &found))
        return false;
    *address = (struct address){.length = found->ai_addrlen};
    memcpy(&address->storage, found->ai_addr, found->ai_addrlen);
    freeaddrinfo(found);
    return true;
}

int address_parse(struct address *address, const char *text, struct problem *problem)
{
    const char *colon = strrchr(text, ':');
    char host[ADDRESS_TEXT_SIZE];

    if (colon && address_read_port(colon + 1) >= 0 && (size_t)(colon - text) < sizeof host) {
        snprintf(host, sizeof host, "%.*s", (int)(colon - text), text);
        if (parse_numeric(address, host, colon + 1))
            return 0;
    }
    return problem_set(problem, EINVAL, NULL,
                       "\"%.80s\" is not an IP address and a port, such as \"127.0.0.1:4478\", "
                       "\"0.0.0.0:4478\" or \"[::1]:4478\"",
                       text);
}

int address_of_socket(struct address *address, int fd)
{
    *address = (struct address){.length = sizeof address->storage};
    return getsockname(fd, (struct sockaddr *)&address->storage, &address->length) < 0 ? -errno : 0;
}

void address_format(const struct address *address, char text[ADDRESS_TEXT_SIZE])
{
    char host[64] = "?", port[8] = "?";
    bool is_ipv6 = address->storage.ss_family == AF_INET6;

    getnameinfo((const struct sockaddr *)&address->storage, address->length, host, sizeof host,
                port, sizeof port, NI_NUMERICHOST | NI_NUMERICSERV);
    snprintf(text, ADDRESS_TEXT_SIZE, is_ipv6 ? "[%s]:%s" : "%s:%s", host, port);
}

bool address_is_loopback(const struct address *address)
{
    const struct sockaddr_in *v4 = (const struct sockaddr_in *)&address->storage;
    const struct in6_addr *v6 = &((const struct sockaddr_in6 *)&address->storage)->sin6_addr;

    if (address->storage.ss_family == AF_INET)
        return ntohl(v4->sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
    return IN6_IS_ADDR_LOOPBACK(v6) ||
           (IN6_IS_ADDR_V4MAPPED(v6) && v6->s6_addr[12] == IN_LOOPBACKNET);
}

bool address_same_host(const struct address *a, const struct address *b)
{
    char a_text[ADDRESS_TEXT_SIZE], b_text[ADDRESS_TEXT_SIZE];

    address_format(a, a_text);
    address_format(b, b_text);
    return strncmp(a_text, b_text, strrchr(a_text, ':') - a_text + 1) == 0;
}

bool address_covers(const struct address *held, const struct address *wanted)
{
    char held_text[ADDRESS_TEXT_SIZE], wanted_text[ADDRESS_TEXT_SIZE];

    address_format(held, held_text);
    address_format(wanted, wanted_text);
    const char *port = strrchr(wanted_text, ':');
    /* systemd's "[::]" takes IPv4 too. */
    const char *any = after_prefix(held_text, "[::]");
    if (!any && wanted->storage.ss_family == AF_INET)
        any = after_prefix(held_text, "0.0.0.0");
    return streq(held_text, wanted_text) || (any && streq(any, port));
}

static const char *advice_for(int error)
{
    switch (error) {
    case EADDRINUSE:
        return "stop the program that holds the port (`ss -ltnp` names it), or change";
    case EACCES:
        return "choose a port above 1023 in";
    default:
        return "name one of this host's addresses in";
    }
}

/* The address may be assigned later in the boot, and the panel must not stay dark until then. */
static int bind_even_if_absent(int fd, const struct address *address, const char *setting)
{
    const struct sockaddr *name = (const struct sockaddr *)&address->storage;
    char text[ADDRESS_TEXT_SIZE];
    int on = 1;

    if (bind(fd, name, address->length) == 0)
        return 0;
    /* The option serves IPv6 too. */
    if (errno != EADDRNOTAVAIL || setsockopt(fd, IPPROTO_IP, IP_FREEBIND, &on, sizeof on) < 0 ||
        bind(fd, name, address->length) < 0)
        return -1;
    address_format(address, text);
    log_warning(
        "%s: this host does not have the address of %s now; clients can connect once it does",
        setting, text);
    return 0;
}

int address_listen(const struct address *address, const char *setting, struct problem *problem)
{
    int family = address->storage.ss_family, on = 1;
    AUTO_CLOSE int fd = socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    char text[ADDRESS_TEXT_SIZE];

    if (fd >= 0) {
        setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
        /* So that "0.0.0.0:PORT" and "[::]:PORT" can be listed side by side. */
        if (family == AF_INET6)
            setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &on, sizeof on);
        if (bind_even_if_absent(fd, address, setting) == 0 && listen(fd, SOMAXCONN) == 0)
            return TAKE_FD(fd);
    }
    int error = errno;
    address_format(address, text);
    return problem_set(problem, error, NULL, "cannot listen on %s: %s; %s %s", text,
                       strerror(error), advice_for(error), setting);
}

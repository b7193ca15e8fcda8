/* A `connect` source whose host has several addresses, or none. All of them are on loopback. */
#include <errno.h>
#include <netdb.h>

#include "base/macro.h"
#include "support/unit.h"
#include "values/sources/port_check.h"

static struct sockaddr_in ports[2];
static struct addrinfo addresses[2];

/* These two are in place of the C library's, so that no name server is asked. */
/* NOLINTBEGIN(readability-inconsistent-*) */
int getaddrinfo(const char *host, UNUSED const char *port, UNUSED const struct addrinfo *hints,
                struct addrinfo **found)
{
    *found = addresses;
    return streq(host, "nas") ? 0 : EAI_NONAME;
}

void freeaddrinfo(UNUSED struct addrinfo *found)
{
}
/* NOLINTEND(readability-inconsistent-*) */

/* Gives the host an address, which refuses connections until the socket listens. */
static int add_address(size_t index)
{
    int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    struct sockaddr *address = (struct sockaddr *)&ports[index];
    socklen_t size = sizeof ports[index];

    ports[index] = (struct sockaddr_in){AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    assert_int_equal(bind(fd, address, size), 0);
    assert_int_equal(getsockname(fd, address, &size), 0);
    addresses[index] =
        (struct addrinfo){.ai_family = AF_INET, .ai_addr = address, .ai_addrlen = size};
    if (index > 0)
        addresses[index - 1].ai_next = &addresses[index];
    return fd;
}

static int check(const char *target, struct problem *problem)
{
    AUTO_FREE char *bytes = NULL;
    size_t size;

    return port_check_read(target, 60 * USEC_PER_SEC, &bytes, &size, problem);
}

TEST(the_port_is_open_if_it_is_at_any_address_of_the_host)
{
    AUTO_CLOSE int first = add_address(0);
    AUTO_CLOSE int second = add_address(1);
    struct problem problem;

    assert_true(first >= 0);
    assert_int_equal(check("nas:445", &problem), -ECONNREFUSED);
    assert_int_equal(listen(second, 1), 0);
    assert_int_equal(check("nas:445", &problem), 0);
}

TEST(a_host_that_is_not_known_is_named)
{
    struct problem problem;

    assert_int_equal(check("sna:445", &problem), -ENXIO);
    assert_non_null(after_prefix(problem.detail, "sna: "));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_port_is_open_if_it_is_at_any_address_of_the_host),
        cmocka_unit_test(a_host_that_is_not_known_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* display.lcdproc = { ... } */
#include <errno.h>

#include "base/net/resolve.h"
#include "config/sections.h"

static int check_server(const char *text, struct problem *problem)
{
    struct address address;

    if (address_parse(&address, text, problem) == 0 || resolve_is_host_port(text))
        return 0;
    return problem_set(problem, EINVAL, NULL,
                       "must be LCDd's host and port, such as \"127.0.0.1:13666\"");
}

const struct key lcdproc_client_keys[] = {
    {"server", &type_string, .offset = offsetof(struct lcdproc_client_settings, server),
     .check = check_server, DEFAULT("127.0.0.1:13666")},
    {0},
};

/* Where the two addresses alone do not show it, the connection is refused when it is made. */
int lcdproc_client_finish(struct settings *settings, UNUSED json_t *group, struct problem *problem)
{
    struct lcdproc_client_settings *lcdproc_client = &settings->display.lcdproc_client;
    struct address server, listener;

    if (settings->display.wiring.kind != BUS_LCDPROC || !settings->lcdproc.enabled)
        return 0;
    lcdproc_client->own_listener = settings->lcdproc.listen;
    if (address_parse(&server, lcdproc_client->server, problem) < 0 ||
        !address_is_loopback(&server) ||
        address_parse(&listener, lcdproc_client->own_listener, problem) < 0 ||
        !address_covers(&listener, &server))
        return 0;
    return problem_set(problem, EINVAL, "lcdproc.server",
                       "%s is lcdd's own lcdproc.listen; give LCDd another Port in LCDd.conf, such "
                       "as 13667, and name that here",
                       lcdproc_client->server);
}

#include "base/net/resolve.h"

#include <errno.h>
#include <netdb.h>

struct dns_query {
    resolve_done *done;
    struct address answer; /* its length is 0 until the look-up has succeeded */
    char text[];
};

bool resolve_is_host_port(const char *text)
{
    size_t length =
        strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.");

    return length > 0 && address_read_port(after_prefix(text + length, ":")) >= 0;
}

static void run_query(void *data)
{
    struct dns_query *query = data;
    struct addrinfo hints = {.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM}, *found;
    char *port = query->text;
    const char *host = strsep(&port, ":");

    if (getaddrinfo(host, port, &hints, &found) != 0)
        return;

    const struct addrinfo *best = found;
    while (best->ai_family != AF_INET && best->ai_next)
        best = best->ai_next;
    query->answer.length = best->ai_addrlen;
    memcpy(&query->answer.storage, best->ai_addr, best->ai_addrlen);
    freeaddrinfo(found);
}

static void on_query_done(void *context, void *data)
{
    const struct dns_query *query = data;

    query->done(context, query->answer.length ? &query->answer : NULL);
}

int resolve_start(struct job **job, sd_event *loop, const char *text, resolve_done *done,
                  void *context)
{
    static const struct job_type type = {run_query, on_query_done, free};
    size_t size = strlen(text) + 1;
    struct dns_query *query = calloc(1, sizeof *query + size);

    if (!query)
        return -ENOMEM;
    query->done = done;
    memcpy(query->text, text, size);
    return job_start(job, loop, &type, query, context);
}

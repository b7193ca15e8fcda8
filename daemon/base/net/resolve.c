#include "base/net/resolve.h"

#include <errno.h>
#include <netdb.h>

struct question {
    resolve_done *done;
    struct address answer; /* of no length while there is none */
    char text[];
};

bool resolve_takes(const char *text)
{
    size_t length =
        strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.");

    return length > 0 && address_read_port(after_prefix(text + length, ":")) >= 0;
}

static void ask(void *data)
{
    struct question *question = data;
    struct addrinfo hints = {.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM}, *found;
    char *port = question->text;
    const char *host = strsep(&port, ":");

    if (getaddrinfo(host, port, &hints, &found) != 0)
        return;

    const struct addrinfo *best = found;
    while (best->ai_family != AF_INET && best->ai_next)
        best = best->ai_next;
    question->answer.length = best->ai_addrlen;
    memcpy(&question->answer.storage, best->ai_addr, best->ai_addrlen);
    freeaddrinfo(found);
}

static void tell(void *context, void *data)
{
    const struct question *question = data;

    question->done(context, question->answer.length ? &question->answer : NULL);
}

int resolve_start(struct job **job, sd_event *loop, const char *text, resolve_done *done,
                  void *context)
{
    static const struct job_type type = {ask, tell, free};
    size_t size = strlen(text) + 1;
    struct question *question = calloc(1, sizeof *question + size);

    if (!question)
        return -ENOMEM;
    question->done = done;
    memcpy(question->text, text, size);
    return job_start(job, loop, &type, question, context);
}

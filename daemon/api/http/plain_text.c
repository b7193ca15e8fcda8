#include "api/http/plain_text.h"

#include <errno.h>
#include <stdio.h>
#include <sys/socket.h>

#include "api/request_queue.h"
#include "base/macro.h"
#include "base/timer.h"

/* Generous, since `slow-job | nc -U` connects long before it has anything to say. */
#define CLIENT_LIFETIME (60 * USEC_PER_SEC)
/* Without -N, nc does not close its side, so silence also ends the text. */
#define QUIET_TIME (2 * USEC_PER_SEC)

enum { BLOCK_BYTES = 8192 };

struct plain_client {
    struct plain *plain;
    int fd;
    sd_event_source *readable, *timer;
    usec_t deadline;
    bool is_text;
    char *text;
    size_t size;
    struct pending *pending;
    LIST_ENTRY(plain_client) link;
};

static void client_free(struct plain_client *client)
{
    pending_forget(client->pending);
    LIST_REMOVE(client, link);
    client->plain->client_count--;
    sd_event_source_disable_unref(client->readable);
    sd_event_source_disable_unref(client->timer);
    cleanup_close(&client->fd);
    free(client->text);
    free(client);
}

/* `error` is NULL for success. */
static void answer(int fd, const char *error)
{
    char line[sizeof(struct problem)];
    int length = snprintf(line, sizeof line, "%s%s\n", error ? "error: " : "ok", error ?: "");

    send(fd, line, length, MSG_DONTWAIT | MSG_NOSIGNAL);
}

static void reply_and_close(void *context, struct reply *reply)
{
    struct plain_client *client = context;

    api_count_reply(client->plain->api, reply->status);
    answer(client->fd, reply->status >= 400 ? reply->problem.detail : NULL);
    client_free(client);
}

static void show_and_close(struct plain_client *client)
{
    const struct request request = {"POST", "/v1/messages", .content_type = "text/plain",
                                    .body = client->text, .body_size = client->size};
    CLEANUP(reply_clear) struct reply reply = {0};

    if (client->size == 0) {
        answer(client->fd, "no text was sent");
        client_free(client);
        return;
    }
    sd_event_source_set_enabled(client->readable, SD_EVENT_OFF);
    timer_arm(client->timer, USEC_NEVER);
    client->pending = api_submit(client->plain->api, &request, &reply,
                                 (struct reply_handler){reply_and_close, client});
    if (!client->pending)
        reply_and_close(client, &reply);
}

/* Reads what has arrived, and keeps at most one block past the limit. The rest is read and dropped,
 * since nc prints no answer once a write has failed. Returns whether more may follow. */
static bool read_text(struct plain_client *client)
{
    while (client->size <= MOST_DISCARDED_BYTES) {
        size_t kept = MIN(client->size, (size_t)QUOTA_BODY_BYTES);
        char *text = realloc(client->text, kept + BLOCK_BYTES);
        if (!text)
            return false;
        client->text = text;

        ssize_t count = recv(client->fd, text + kept, BLOCK_BYTES, 0);
        if (count <= 0)
            return count < 0 && errno == EAGAIN;
        client->size += count;
    }
    return false;
}

/* Whether `bytes` start with `pattern`, in which '#' is any digit. */
static enum sniff_result match(const char *bytes, size_t size, const char *pattern)
{
    for (size_t i = 0; pattern[i]; i++) {
        if (i == size)
            return SNIFF_UNDECIDED;
        if (pattern[i] == '#' ? bytes[i] < '0' || bytes[i] > '9' : bytes[i] != pattern[i])
            return SNIFF_TEXT;
    }
    return SNIFF_HTTP;
}

static enum sniff_result match_either(const char *bytes, size_t size, const char *a, const char *b)
{
    enum sniff_result first = match(bytes, size, a);
    return first == SNIFF_TEXT ? match(bytes, size, b) : first;
}

enum sniff_result sniff_protocol(const char *bytes, size_t size)
{
    size_t at = 0;

    while (at < size && bytes[at] >= 'A' && bytes[at] <= 'Z')
        at++;
    if (at == 0 && size > 0)
        return SNIFF_TEXT;

    enum sniff_result target = match_either(bytes + at, size - at, " /", " http://");
    if (target != SNIFF_HTTP)
        return target;
    for (at++; at < size && (unsigned char)bytes[at] > ' ';)
        at++;
    return match_either(bytes + at, size - at, " HTTP/#.#\r\n", " HTTP/#.#\n");
}

/* Only a peek, so that an HTTP request reaches the server whole. */
static enum sniff_result peek(int fd, size_t *size)
{
    char bytes[BLOCK_BYTES];
    ssize_t count = recv(fd, bytes, sizeof bytes, MSG_PEEK);

    *size = MAX(count, 0);
    enum sniff_result opening = sniff_protocol(bytes, *size);
    /* A request line too long to see the end of is for the server to judge. */
    if (opening == SNIFF_UNDECIDED && *size == sizeof bytes)
        return memchr(bytes, '/', *size) ? SNIFF_HTTP : SNIFF_TEXT;
    return opening;
}

static void hand_to_server(struct plain_client *client)
{
    struct server *server = client->plain->server;
    int fd = TAKE_FD(client->fd);

    client_free(client);
    server_add(server, fd);
}

static int on_readable(UNUSED sd_event_source *source, int fd, uint32_t events, void *context)
{
    struct plain_client *client = context;
    size_t waiting = 0;
    enum sniff_result opening = client->is_text ? SNIFF_TEXT : peek(fd, &waiting);

    if (opening == SNIFF_HTTP) {
        hand_to_server(client);
        return 0;
    }
    client->is_text = opening == SNIFF_TEXT || (events & (EPOLLRDHUP | EPOLLHUP | EPOLLERR));
    if (client->is_text && !read_text(client))
        show_and_close(client);
    else if (waiting > 0 || client->size > 0)
        timer_arm(client->timer, MIN(client->deadline, clock_now() + QUIET_TIME));
    return 0;
}

static int on_silence(UNUSED sd_event_source *timer, UNUSED usec_t due, void *client)
{
    read_text(client);
    show_and_close(client);
    return 0;
}

static void turn_away(int fd)
{
    char error[64];

    snprintf(error, sizeof error, "at the limit of %d connections", QUOTA_CONNECTIONS);
    answer(fd, error);
    close(fd);
}

void plain_add(struct plain *plain, int fd)
{
    struct plain_client *client =
        plain->client_count < QUOTA_CONNECTIONS ? malloc(sizeof *client) : NULL;

    if (!client) {
        turn_away(fd);
        return;
    }
    *client = (struct plain_client){plain, fd, .deadline = clock_now() + CLIENT_LIFETIME};
    LIST_INSERT_HEAD(&plain->clients, client, link);
    plain->client_count++;

    /* Edge-triggered, since bytes that were only peeked at stay readable. */
    if (sd_event_add_io(plain->loop, &client->readable, fd, EPOLLIN | EPOLLRDHUP | EPOLLET,
                        on_readable, client) < 0 ||
        timer_new(plain->loop, &client->timer, on_silence, client) < 0) {
        client_free(client);
        return;
    }
    timer_arm(client->timer, client->deadline);
}

void plain_close_all(struct plain *plain)
{
    while (!LIST_EMPTY(&plain->clients))
        client_free(LIST_FIRST(&plain->clients));
}

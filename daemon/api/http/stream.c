#include "api/http/stream.h"

#include <errno.h>
#include <stdio.h>
#include <sys/socket.h>

#include "base/timer.h"

enum {
    MOST_STREAMS = 64, /* well under the limit on connections, so that requests still get in */
    MOST_WAITING_PRESSES = 16,
    SEND_BUFFER_BYTES = 32 * 1024,
    BLOCK_BYTES = 4096,
};

/* Keeps proxies from closing a quiet stream, and is how a client that vanished is noticed. */
#define COMMENT_INTERVAL (15 * USEC_PER_SEC)

struct stream {
    struct connection *connection;
    struct subscriber subscriber;
    sd_event_source *comment_timer, *hangup;
    json_t *newest[EVENT_BUTTONS];
    json_t *presses;
    size_t next_kind; /* each kind gets its turn, however often another changes */
    char *text;
    size_t sent;
    bool comment_is_due, is_suspended, is_ending;
};

static void resume(struct stream *stream)
{
    if (!TAKE(stream->is_suspended, false))
        return;
    MHD_resume_connection(stream->connection->handle);
    /* libmicrohttpd 0.9.75 does not wake the loop for a resumed connection. */
    server_wake(stream->connection->server);
}

void stream_end(struct stream *stream)
{
    stream->is_ending = true;
    resume(stream);
}

static void on_event(void *context, enum event event, json_t *data)
{
    struct stream *stream = context;

    if (event != EVENT_BUTTONS)
        json_decref(TAKE(stream->newest[event], json_incref(data)));
    else if (json_array_size(stream->presses) < MOST_WAITING_PRESSES)
        json_array_append(stream->presses, data);
    resume(stream);
}

static int on_comment_due(sd_event_source *timer, UNUSED usec_t due, void *context)
{
    struct stream *stream = context;

    stream->comment_is_due = true;
    timer_arm(timer, clock_now() + COMMENT_INTERVAL);
    resume(stream);
    return 0;
}

/* libmicrohttpd does not look at a suspended connection, so its place would stay taken. */
static int on_hangup(sd_event_source *source, UNUSED int fd, UNUSED uint32_t events, void *stream)
{
    stream_end(stream);
    return sd_event_source_set_enabled(source, SD_EVENT_OFF);
}

static json_t *take_event(struct stream *stream, enum event event)
{
    if (event != EVENT_BUTTONS)
        return TAKE_PTR(stream->newest[event]);

    json_t *press = json_incref(json_array_get(stream->presses, 0));
    json_array_remove(stream->presses, 0);
    return press;
}

static char *format_event(enum event event, const json_t *data)
{
    AUTO_FREE char *json = json_dumps(data, JSON_COMPACT);
    char *text;

    if (!json || asprintf(&text, "event: %s\ndata: %s\n\n", event_names[event], json) < 0)
        return NULL;
    return text;
}

static char *next_text(struct stream *stream)
{
    for (size_t tried = 0; tried < EVENT_COUNT; tried++) {
        enum event event = stream->next_kind++ % EVENT_COUNT;
        json_auto_t *data = take_event(stream, event);
        if (data)
            return format_event(event, data);
    }
    return TAKE(stream->comment_is_due, false) ? strdup(":\n\n") : NULL;
}

static ssize_t read_stream(void *context, UNUSED uint64_t position, char *buffer, size_t room)
{
    struct stream *stream = context;

    if (stream->is_ending)
        return MHD_CONTENT_READER_END_OF_STREAM;
    /* This call shows that the client has read what was sent before. */
    connection_allow(stream->connection, COMMENT_INTERVAL + CLIENT_TIMEOUT);
    if (!stream->text || !stream->text[stream->sent]) {
        free(TAKE(stream->text, next_text(stream)));
        stream->sent = 0;
    }
    if (!stream->text) {
        stream->is_suspended = true;
        MHD_suspend_connection(stream->connection->handle);
        return 0;
    }

    size_t size = strnlen(stream->text + stream->sent, room);
    memcpy(buffer, stream->text + stream->sent, size);
    stream->sent += size;
    return (ssize_t)size;
}

static void stream_free(void *context)
{
    struct stream *stream = context;

    if (stream->connection) {
        stream->connection->server->stream_count--;
        stream->connection->stream = NULL;
    }
    api_unsubscribe(&stream->subscriber);
    sd_event_source_disable_unref(stream->comment_timer);
    sd_event_source_disable_unref(stream->hangup);
    for (size_t event = 0; event < ARRAY_SIZE(stream->newest); event++)
        json_decref(stream->newest[event]);
    json_decref(stream->presses);
    free(stream->text);
    free(stream);
}

void stream_orphan(struct stream *stream)
{
    stream->connection->server->stream_count--;
    stream->connection = NULL;
    stream->is_suspended = false;
}

static int stream_start(struct stream *stream)
{
    struct server *server = stream->connection->server;
    int fd = connection_fd(stream->connection), send_buffer = SEND_BUFFER_BYTES;

    /* The kernel would otherwise queue megabytes of old screens for a client that stalls. */
    setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &send_buffer, sizeof send_buffer);
    for (size_t event = 0; event < ARRAY_SIZE(stream->newest); event++)
        stream->newest[event] = api_event_data(server->api, event);
    stream->presses = json_array();
    if (timer_new(server->loop, &stream->comment_timer, on_comment_due, stream) < 0)
        return -ENOMEM;
    timer_arm(stream->comment_timer, clock_now() + COMMENT_INTERVAL);
    return sd_event_add_io(server->loop, &stream->hangup, fd, EPOLLRDHUP, on_hangup, stream);
}

int stream_open(struct connection *connection, struct MHD_Response **response,
                struct problem *problem)
{
    struct server *server = connection->server;

    if (server->stream_count >= MOST_STREAMS)
        return problem_set(problem, EBUSY, NULL, "at the limit of %d event streams", MOST_STREAMS);

    struct stream *stream = malloc(sizeof *stream);
    if (!stream)
        return problem_no_memory(problem);
    *stream = (struct stream){connection, .subscriber = {.on_event = on_event, .context = stream}};
    connection->stream = stream;
    server->stream_count++;
    api_subscribe(server->api, &stream->subscriber);

    if (stream_start(stream) >= 0)
        *response = MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_BYTES, read_stream,
                                                      stream, stream_free);
    if (*response)
        return 0;
    stream_free(stream);
    return problem_no_memory(problem);
}

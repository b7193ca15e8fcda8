#include "api/http/exchange.h"

#include <errno.h>

#include "api/hooks/hooks.h"
#include "api/http/connection.h"
#include "api/http/form.h"
#include "api/http/hook_headers.h"
#include "api/http/respond.h"
#include "api/http/upload.h"
#include "api/submit.h"
#include "base/decode.h"
#include "base/words.h"

struct exchange {
    bool is_for_hook;
    struct upload upload;
    struct connection *connection;
    struct pending *pending; /* while the connection is suspended */
    struct reply late_reply; /* from then until it has resumed */
};

struct query {
    json_t *fields;
    bool is_read; /* that of a GET is not, and a hook refuses no repetition */
    int error;
    struct problem *problem;
};

static struct connection *connection_of(struct MHD_Connection *handle)
{
    return MHD_get_connection_info(handle, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

static const char *header(struct MHD_Connection *handle, const char *name)
{
    return MHD_lookup_connection_value(handle, MHD_HEADER_KIND, name);
}

static bool is_preflight(struct MHD_Connection *handle, const char *method)
{
    return streq(method, "OPTIONS") && header(handle, "Access-Control-Request-Method");
}

static int check_body_headers(struct MHD_Connection *handle, size_t limit, struct problem *problem)
{
    /* Only real codings, since some clients name a charset here. */
    static const char *const compressions[] = {"gzip", "x-gzip", "deflate", "compress",
                                               "br",   "zstd",   NULL};
    const char *length = header(handle, "Content-Length");
    const char *coding = header(handle, "Content-Encoding");

    if (coding && words_find(compressions, coding) >= 0)
        return problem_set(problem, EMEDIUMTYPE, NULL,
                           "a body in %s is not read; send it uncompressed", coding);
    return length && strtoull(length, NULL, 10) > limit ? request_refuse_size_over(limit, problem)
                                                        : 0;
}

/* What can be refused before any of the body is read. */
static void check_headers(const struct connection *connection, const char *method, const char *path,
                          const struct hook *hook, struct reply *reply)
{
    struct MHD_Connection *handle = connection->handle;
    const struct guard *guard = connection->server->guard;

    if (guard) {
        /* A sender that misses its hook is to hear of the path, and not of its token. */
        bool is_for_hook = hook || after_prefix(path, HOOKS_PATH);
        CLEANUP(credentials_clear) struct credentials credentials;
        credentials_read(&credentials, handle, is_for_hook);
        struct intent intent = {method, path, is_preflight(handle, method), is_for_hook};
        unsigned status = guard_check(guard, &intent, &credentials, &reply->problem);
        if (status) {
            reply_refuse(reply, status);
            return;
        }
    }
    int r = check_body_headers(handle, hooks_body_limit(hook), &reply->problem);
    if (r < 0)
        reply_refuse_errno(reply, r);
}

static enum MHD_Result begin(struct connection *connection, const char *method, const char *path,
                             void **exchange)
{
    CLEANUP(reply_clear) struct reply reply = {0};
    const struct hook *hook = hooks_find(method, path);

    check_headers(connection, method, path, hook, &reply);
    if (reply.status)
        return respond(connection, &reply);

    struct exchange *fresh = *exchange = malloc(sizeof *fresh);
    if (!fresh)
        return MHD_NO;
    *fresh = (struct exchange){.is_for_hook = hook != NULL,
                               .connection = connection,
                               .upload.limit = hooks_body_limit(hook),
                               .upload.large_count = &connection->server->large_body_count};
    return MHD_YES;
}

static enum MHD_Result receive(struct exchange *exchange, const char *piece, size_t size)
{
    return upload_add(&exchange->upload, piece, size) < 0 ? MHD_NO : MHD_YES;
}

static enum MHD_Result add_to_query(void *context, UNUSED enum MHD_ValueKind kind,
                                    const char *raw_key, const char *raw_value)
{
    struct query *query = context;
    AUTO_FREE char *key = NULL;
    AUTO_FREE char *value = NULL;

    if (!raw_key[0])
        return MHD_YES; /* "?" alone, or "&&" */
    raw_value = raw_value ?: "";
    if (!query->fields)
        query->fields = json_object();
    query->error = decode_text(raw_key, strlen(raw_key), NULL, &key, query->problem);
    if (query->error == 0)
        query->error = decode_text(raw_value, strlen(raw_value), NULL, &value, query->problem);
    if (query->error == 0 && query->is_read && json_object_get(query->fields, key))
        query->error = problem_set(query->problem, EINVAL, key, "%.64s is in the query twice", key);
    if (query->error == 0 && json_object_set_new(query->fields, key, json_string(value)) < 0)
        query->error = problem_no_memory(query->problem);
    return query->error == 0 ? MHD_YES : MHD_NO;
}

static void on_late_reply(void *context, struct reply *reply)
{
    struct exchange *exchange = context;
    struct connection *connection = exchange->connection;

    exchange->pending = NULL;
    exchange->late_reply = TAKE(*reply, (struct reply){0});
    MHD_resume_connection(connection->handle);
    server_wake(connection->server);
}

/* Returns false where the reply comes later. The client is not to blame for that time. */
static bool submit(struct exchange *exchange, const struct request *request, struct reply *reply)
{
    struct connection *connection = exchange->connection;

    exchange->pending = api_submit(connection->server->api, request, reply,
                                   (struct reply_handler){on_late_reply, exchange});
    if (!exchange->pending)
        return true;
    connection->deadline = USEC_NEVER;
    MHD_suspend_connection(connection->handle);
    return false;
}

static enum MHD_Result answer(struct connection *connection, const char *method, const char *path,
                              struct exchange *exchange)
{
    struct MHD_Connection *handle = connection->handle;
    CLEANUP(reply_clear) struct reply reply = {.status = MHD_HTTP_NO_CONTENT};
    struct query query = {.is_read = !streq(method, "GET") && !exchange->is_for_hook,
                          .problem = &reply.problem};

    MHD_get_connection_values(handle, MHD_GET_ARGUMENT_KIND, add_to_query, &query);
    struct request request = {.method = method,
                              .path = path,
                              .query = query.fields,
                              .content_type = header(handle, "Content-Type"),
                              .accept = header(handle, "Accept"),
                              .body = exchange->upload.body,
                              .body_size = exchange->upload.received,
                              .headers = exchange->is_for_hook ? hook_headers_read(handle) : NULL,
                              .is_http = true};
    int r = query.error ?: upload_check(&exchange->upload, &reply.problem);
    if (r == 0)
        r = form_read(handle, &request, &reply.problem);
    if (r < 0)
        reply_refuse_errno(&reply, r);

    bool is_answered = r < 0 || is_preflight(handle, method) || submit(exchange, &request, &reply);
    json_decref(query.fields);
    json_decref(request.form);
    json_decref(request.headers);
    if (streq(method, "HEAD"))
        reply.is_event_stream = false;
    return is_answered ? respond(connection, &reply) : MHD_YES;
}

enum MHD_Result exchange_handle(UNUSED void *context, struct MHD_Connection *handle,
                                const char *path, const char *method, UNUSED const char *version,
                                const char *piece, size_t *piece_size, void **exchange)
{
    struct connection *connection = connection_of(handle);

    if (!connection)
        return MHD_NO;
    if (!*exchange)
        return begin(connection, method, path, exchange);
    if (*piece_size > 0)
        return receive(*exchange, piece, TAKE(*piece_size, 0));

    struct reply *late_reply = &((struct exchange *)*exchange)->late_reply;
    return late_reply->status ? respond(connection, late_reply)
                              : answer(connection, method, path, *exchange);
}

void exchange_finish(UNUSED void *context, struct MHD_Connection *handle, void **exchange,
                     UNUSED enum MHD_RequestTerminationCode code)
{
    struct connection *connection = connection_of(handle);
    struct exchange *finished = TAKE_PTR(*exchange);

    if (finished) {
        pending_forget(finished->pending);
        reply_clear(&finished->late_reply);
        upload_clear(&finished->upload);
    }
    free(finished);
    if (connection)
        connection_allow(connection, CLIENT_TIMEOUT);
}

#include "ctl/api_client.h"

#include <curl/curl.h>
#include <stdio.h>

#include "base/file.h"
#include "base/problem.h"
#include "base/words.h"
#include "ctl/endpoint.h"
#include "ctl/failure.h"

enum {
    CONNECT_TIMEOUT_S = 10,
    REQUEST_TIMEOUT_S = 30,
    LARGEST_REPLY = 128 * 1024 * 1024, /* all of lcdd's content, however it is escaped */
};

struct api_client {
    CURL *curl;
    struct curl_slist *headers;
    struct endpoint endpoint;
    const char *socket; /* the first that answered, so that a retry cannot reach a different lcdd */
    char error[CURL_ERROR_SIZE];
    char *received;
    size_t received_size;
    json_t *reply;

    event_handler *handler;
    void *context;
    char event[32];
    int handler_result;
};

static long status_of(const struct api_client *client)
{
    long status = 0;

    curl_easy_getinfo(client->curl, CURLINFO_RESPONSE_CODE, &status);
    return status;
}

static int read_event_line(struct api_client *client, const char *line)
{
    const char *event = after_prefix(line, "event: "), *data = after_prefix(line, "data: ");

    if (event)
        snprintf(client->event, sizeof client->event, "%s", event);

    json_auto_t *json = data ? json_loads(data, 0, NULL) : NULL;
    return json ? client->handler(client->context, client->event, json) : 0;
}

static void read_event_lines(struct api_client *client)
{
    char *line = client->received, *end = line + client->received_size, *newline;

    while (client->handler_result == 0 && (newline = memchr(line, '\n', end - line))) {
        *newline = '\0';
        client->handler_result = read_event_line(client, line);
        line = newline + 1;
    }
    client->received_size = end - line;
    memmove(client->received, line, client->received_size);
}

static size_t receive(const char *piece, UNUSED size_t one, size_t size, void *context)
{
    struct api_client *client = context;
    size_t total = client->received_size + size;
    char *received = total < LARGEST_REPLY ? realloc(client->received, total + 1) : NULL;

    if (!received)
        return 0;
    memcpy(received + client->received_size, piece, size);
    client->received = received;
    client->received_size = total;
    if (client->handler && status_of(client) == 200)
        read_event_lines(client);
    return client->handler_result == 0 ? size : 0;
}

/* The token must be one word, since a line break would start another header. */
static int make_header(const char *text, const char *source, char **header, struct problem *problem)
{
    size_t length;
    const char *word = sole_word(text, &length);

    if (!word)
        return problem_set(problem, FAILED_USAGE, NULL, "%s must hold one word, the token", source);
    if (asprintf(header, "Authorization: Bearer %.*s", (int)length, word) < 0)
        return problem_no_memory(problem);
    return 0;
}

/* Makes the Authorization header from `token_file`, or when that is NULL from LCDD_TOKEN. With
 * neither, it leaves `*header` alone. */
static int token_header(const char *token_file, char **header, struct problem *problem)
{
    const char *variable = environment_get("LCDD_TOKEN");
    AUTO_FREE char *text = NULL;

    if (!token_file)
        return variable ? make_header(variable, "LCDD_TOKEN", header, problem) : 0;

    int r = file_read_secret(token_file, &text);
    if (r < 0)
        return problem_set(problem, FAILED_USAGE, NULL, "cannot read the token from %s: %s",
                           token_file, strerror(-r));
    return make_header(text, token_file, header, problem);
}

static int add_headers(struct api_client *client, const char *token_file, struct problem *problem)
{
    AUTO_FREE char *authorization = NULL;
    int r = client->endpoint.shown_url ? token_header(token_file, &authorization, problem) : 0;
    const char *headers[] = {"Content-Type: application/json", "Expect:", authorization, NULL};

    for (const char **header = headers; r == 0 && *header; header++) {
        struct curl_slist *longer = curl_slist_append(client->headers, *header);
        if (!longer)
            return problem_no_memory(problem);
        client->headers = longer;
    }
    return r;
}

static void configure(struct api_client *client, const char *cacert)
{
    CURL *curl = client->curl;

    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, client->headers);
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "lcdctl/" LCDD_VERSION);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, receive);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, client);
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, client->error);
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_TIMEOUT_S);
    curl_easy_setopt(curl, CURLOPT_TCP_KEEPALIVE, 1L);
    if (cacert)
        curl_easy_setopt(curl, CURLOPT_CAINFO, cacert);
    if (!client->endpoint.shown_url)
        curl_easy_setopt(curl, CURLOPT_PROXY, "");
}

int api_client_new(struct api_client **client, const struct api_client_options *options,
                   struct problem *problem)
{
    CLEANUP(api_client_freep) struct api_client *fresh = calloc(1, sizeof *fresh);

    if (fresh)
        fresh->curl = curl_easy_init();
    if (!fresh || !fresh->curl)
        return problem_no_memory(problem);

    int r = endpoint_init(&fresh->endpoint, options->socket, options->url, problem);
    if (r == 0)
        r = add_headers(fresh, options->token_file, problem);
    if (r < 0)
        return r;
    configure(fresh, options->cacert);
    *client = TAKE_PTR(fresh);
    return 0;
}

void api_client_free(struct api_client *client)
{
    curl_easy_cleanup(client->curl);
    curl_slist_free_all(client->headers);
    endpoint_clear(&client->endpoint);
    free(client->received);
    json_decref(client->reply);
    free(client);
}

static int explain_failure(const struct api_client *client, CURLcode code, struct problem *problem)
{
    const char *advice = "";

    if (code == CURLE_COULDNT_CONNECT)
        advice = "; check that lcdd runs, and that its http.listen is open to this host";
    else if (code == CURLE_PEER_FAILED_VERIFICATION)
        advice = "; name the certificate to trust with --cacert";
    return problem_set(problem, FAILED_UNREACHABLE, NULL, "no answer from %s: %s%s",
                       client->socket ?: client->endpoint.shown_url,
                       client->error[0] ? client->error : curl_easy_strerror(code), advice);
}

/* Tries the sockets in turn. Nothing is sent to one that does not connect, so repeating the request
 * is safe. */
static int perform_on_sockets(struct api_client *client, struct problem *problem)
{
    const char *faulty = NULL;
    long fault = ENOENT, error = 0;

    for (char **path = client->endpoint.sockets; *path; path++) {
        if (client->socket && client->socket != *path)
            continue;
        curl_easy_setopt(client->curl, CURLOPT_UNIX_SOCKET_PATH, *path);

        CURLcode code = curl_easy_perform(client->curl);
        if (code != CURLE_COULDNT_CONNECT) {
            client->socket = *path;
            return code == CURLE_OK ? 0 : explain_failure(client, code, problem);
        }
        curl_easy_getinfo(client->curl, CURLINFO_OS_ERRNO, &error);
        if (error != ENOENT || fault == ENOENT) {
            faulty = *path;
            fault = error;
        }
    }
    return endpoint_explain_socket(faulty, (int)fault, problem);
}

static int perform(struct api_client *client, struct problem *problem)
{
    if (!client->endpoint.shown_url)
        return perform_on_sockets(client, problem);

    CURLcode code = curl_easy_perform(client->curl);
    return code == CURLE_OK ? 0 : explain_failure(client, code, problem);
}

static int read_reply(struct api_client *client, struct problem *problem)
{
    long status = status_of(client);

    client->reply = json_loadb(client->received ?: "", client->received_size, 0, NULL);
    if (status == 204 || (status / 100 == 2 && json_is_object(client->reply)))
        return 0;

    const char *detail = json_string_value(json_object_get(client->reply, "detail"));
    if (!detail)
        return problem_set(problem, FAILED_UNREACHABLE, NULL,
                           "%s answered with status %ld, and not as lcdd does; check the address",
                           client->socket ?: client->endpoint.shown_url, status);
    if (status == 401)
        return problem_set(problem, FAILED_REFUSED, NULL,
                           "%.*s; set LCDD_TOKEN, or use --token-file", (int)strcspn(detail, ";"),
                           detail);

    const char *field = json_string_value(json_object_get(client->reply, "field"));
    bool adds_field = field && !strstr(detail, field);
    return problem_set(problem, FAILED_REFUSED, NULL, "%s%s%s", adds_field ? field : "",
                       adds_field ? ": " : "", detail);
}

static int exchange(struct api_client *client, const char *method, const char *path,
                    const char *body, struct problem *problem)
{
    AUTO_FREE char *url = NULL;

    json_decref(TAKE_PTR(client->reply));
    client->received_size = 0;
    if (asprintf(&url, "%s%s", client->endpoint.url, path) < 0)
        return problem_no_memory(problem);
    curl_easy_setopt(client->curl, CURLOPT_URL, url);
    curl_easy_setopt(client->curl, CURLOPT_CUSTOMREQUEST, method);
    curl_easy_setopt(client->curl, CURLOPT_TIMEOUT, client->handler ? 0L : (long)REQUEST_TIMEOUT_S);
    if (streq(method, "GET"))
        curl_easy_setopt(client->curl, CURLOPT_HTTPGET, 1L);
    else
        curl_easy_setopt(client->curl, CURLOPT_POSTFIELDS, body ?: "");
    return perform(client, problem);
}

int api_client_request(struct api_client *client, const char *method, const char *path,
                       const json_t *body, struct problem *problem)
{
    AUTO_FREE char *text = body ? json_dumps(body, JSON_COMPACT) : NULL;

    if (body && !text)
        return problem_no_memory(problem);

    int r = exchange(client, method, path, text, problem);
    return r < 0 ? r : read_reply(client, problem);
}

json_t *api_client_reply(const struct api_client *client)
{
    return client->reply;
}

int api_client_listen(struct api_client *client, event_handler *handler, void *context,
                      struct problem *problem)
{
    client->handler = handler;
    client->context = context;

    int r = exchange(client, "GET", "/v1/events", NULL, problem);
    client->handler = NULL;
    if (client->handler_result < 0)
        return TAKE(client->handler_result, 0);
    if (r == 0 && status_of(client) != 200)
        r = read_reply(client, problem);
    return r < 0 ? r : problem_set(problem, FAILED_UNREACHABLE, NULL, "the event stream ended");
}

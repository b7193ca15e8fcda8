/* Form bodies. The input is a line with the Content-Type, and then the body. */
#include <errno.h>
#include <stdio.h>
#include <sys/socket.h>

#include "api/http/form.h"
#include "support.h"

static void require_fields(json_t *form)
{
    const char *key;
    json_t *value;

    REQUIRE(json_object_size(form) > 0);
    json_object_foreach (form, key, value) {
        require_utf8(key);
        REQUIRE(json_is_string(value) || json_array_size(value) >= 2);
        for (size_t i = 0; i < json_array_size(value); i++)
            REQUIRE(json_is_string(json_array_get(value, i)));
    }
}

static enum MHD_Result read_form(void *context, struct MHD_Connection *handle, const char *path,
                                 const char *method, UNUSED const char *version,
                                 UNUSED const char *piece, UNUSED size_t *piece_size,
                                 UNUSED void **exchange)
{
    struct input *body = context;
    struct problem problem = {0};
    struct request request = {
        method, path,
        .content_type = MHD_lookup_connection_value(handle, MHD_HEADER_KIND, "Content-Type"),
        .body = TAKE_PTR(body->data), .body_size = body->size};
    int r = form_read(handle, &request, &problem);
    json_auto_t *form = request.form;

    REQUIRE(r == 0 || ((r == -EBADMSG || r == -E2BIG) && !form));
    if (r < 0)
        require_explained(&problem);
    if (form)
        require_fields(form);
    return MHD_NO;
}

/* libmicrohttpd's post processor takes the type from a connection, so there has to be one. */
static void read_on_a_connection(const char *type, struct input body)
{
    struct MHD_Daemon *daemon = MHD_start_daemon(MHD_USE_EPOLL | MHD_USE_NO_LISTEN_SOCKET, 0, NULL,
                                                 NULL, read_form, &body, MHD_OPTION_END);
    struct sockaddr peer = {.sa_family = AF_UNIX};
    int ends[2];

    REQUIRE(daemon && socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
    REQUIRE(dprintf(ends[0], "POST / HTTP/1.0\r\nContent-Type: %.500s\r\n\r\n", type) > 0);
    REQUIRE(MHD_add_connection(daemon, ends[1], &peer, sizeof peer) == MHD_YES);
    for (int turns = 0; body.data; turns++)
        REQUIRE(turns < 10 && MHD_run(daemon) == MHD_YES);
    MHD_stop_daemon(daemon);
    close(ends[0]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct input input = {data, size};
    AUTO_FREE char *type = input_take_line(&input);

    /* A newer libmicrohttpd refuses such a header itself. */
    if (!strchr(type, '\r'))
        read_on_a_connection(type, input);
    return 0;
}

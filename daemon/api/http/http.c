#include "api/http/http.h"

#include <errno.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <systemd/sd-daemon.h>

#include "api/http/plain_text.h"
#include "base/file.h"
#include "base/log.h"
#include "base/net/address.h"
#include "base/net/listener.h"
#include "base/problem.h"

enum { LARGEST_PEM_FILE = 256 * 1024 };

struct http {
    sd_event *loop;
    struct guard guard;
    struct tls_files tls;
    /* Two servers, so that a flood from the network leaves the socket's connections free. */
    struct server *tcp;
    struct plain local;
    struct listener **listeners;
    size_t listener_count;
    int activated_count;
    bool has_socket;
    const char *socket_to_remove;
};

static int read_pem(const char *setting, const char *path, char **text, struct problem *problem)
{
    int r = path ? file_read(path, LARGEST_PEM_FILE, text, NULL) : 0;

    if (r < 0)
        return problem_set(problem, -r, NULL, "%s: cannot read %s: %s", setting, path,
                           strerror(-r));
    return 0;
}

static int read_files(struct http *http, const struct http_settings *settings,
                      struct problem *problem)
{
    int r = guard_init(&http->guard, settings, problem);

    if (r == 0)
        r = read_pem("http.tls_cert_file", settings->tls_cert_file, &http->tls.certificate,
                     problem);
    if (r == 0)
        r = read_pem("http.tls_key_file", settings->tls_key_file, &http->tls.key, problem);
    return r;
}

static void forget_files(struct http *http)
{
    guard_clear(&http->guard);
    free(http->tls.certificate);
    free(http->tls.key);
}

int http_check_files(const struct http_settings *settings, struct problem *problem)
{
    CLEANUP(forget_files) struct http http = {0};
    int r = read_files(&http, settings, problem);

    return r == 0 && http.tls.key ? server_check_tls(&http.tls, problem) : r;
}

static void on_tcp_client(void *context, int fd)
{
    struct http *http = context;
    server_add(http->tcp, fd);
}

static void on_local_client(void *context, int fd)
{
    struct http *http = context;
    plain_add(&http->local, fd);
}

static int check_exposure(const struct http *http, const struct address *address, const char *text,
                          struct problem *problem)
{
    if (address_is_loopback(address) || http->guard.token || http->guard.settings->allow_anonymous)
        return 0;
    return problem_set(problem, EINVAL, NULL,
                       "%s can be reached from the network; put a token in a file and name it in "
                       "http.token_file, or set http.allow_anonymous = true",
                       text);
}

static int announce(struct http *http, const struct address *address, struct problem *problem)
{
    char text[ADDRESS_TEXT_SIZE];

    if (address->storage.ss_family == AF_UNIX) {
        http->has_socket = true;
        log_info("listening on %s", ((const struct sockaddr_un *)&address->storage)->sun_path);
        return 0;
    }
    address_format(address, text);
    if (check_exposure(http, address, text, problem) < 0)
        return -EINVAL;
    log_info("listening on %s://%s", http->tls.key ? "https" : "http", text);
    return 0;
}

/* Takes over `fd`, which may be the error from making it. */
static int serve(struct http *http, int fd, struct problem *problem)
{
    AUTO_CLOSE int owned = fd;
    struct address address;

    if (fd < 0)
        return fd;
    if (sd_is_socket(fd, AF_UNSPEC, SOCK_STREAM, 1) <= 0 || address_of_socket(&address, fd) < 0)
        return problem_set(problem, ENOTSOCK, NULL,
                           "systemd passed a socket that is not a ListenStream= with Accept=no");
    int r = announce(http, &address, problem);
    if (r < 0)
        return r;

    bool is_local = address.storage.ss_family == AF_UNIX;
    if (listener_new(&http->listeners[http->listener_count], http->loop, TAKE_FD(owned),
                     is_local ? on_local_client : on_tcp_client, http) < 0)
        return problem_no_memory(problem);
    http->listener_count++;
    return 0;
}

/* Whether systemd has passed a socket that already covers this address. */
static bool is_activated(const struct http *http, const struct address *wanted)
{
    for (int i = 0; i < http->activated_count; i++) {
        struct address held;
        if (address_of_socket(&held, SD_LISTEN_FDS_START + i) == 0 && address_covers(&held, wanted))
            return true;
    }
    return false;
}

static int listen_on(struct http *http, const char *text, struct problem *problem)
{
    struct address address;
    int r = address_parse(&address, text, problem);

    if (r < 0 || is_activated(http, &address))
        return r;
    return serve(http, address_listen(&address, "http.listen", problem), problem);
}

static int new_socket(void)
{
    return socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
}

static int remove_if_stale(const struct sockaddr_un *address, struct problem *problem)
{
    const char *path = address->sun_path;
    struct stat status;

    if (lstat(path, &status) < 0)
        return 0;
    if (!S_ISSOCK(status.st_mode))
        return problem_set(problem, EEXIST, NULL,
                           "%s is not a socket; move it away, or change socket.path", path);

    AUTO_CLOSE int probe = new_socket();
    if (connect(probe, (const struct sockaddr *)address, sizeof *address) == 0 ||
        errno != ECONNREFUSED)
        return problem_set(problem, EADDRINUSE, NULL,
                           "%s is in use, probably by another lcdd; stop that one, or change "
                           "socket.path",
                           path);
    unlink(path);
    return 0;
}

static int bind_for_group(int fd, const struct sockaddr_un *address)
{
    /* Linux gives the file the socket's mode less the umask, so it is never open to others. */
    if (fchmod(fd, 0660) < 0 || bind(fd, (const struct sockaddr *)address, sizeof *address) < 0 ||
        chmod(address->sun_path, 0660) < 0 || listen(fd, SOMAXCONN) < 0)
        return -errno;
    return 0;
}

/* Returns a listening socket at `path`, with mode 0660. One left by a dead lcdd is replaced; a live
 * one, or any other kind of file, is not. */
static int socket_file_listen(const char *path, struct problem *problem)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};

    if (strlen(path) >= sizeof address.sun_path)
        return problem_set(problem, ENAMETOOLONG, NULL,
                           "socket.path is longer than the %zu bytes that Linux allows",
                           sizeof address.sun_path - 1);
    memcpy(address.sun_path, path, strlen(path));
    int r = remove_if_stale(&address, problem);
    if (r < 0)
        return r;

    AUTO_CLOSE int fd = new_socket();
    r = fd < 0 ? -errno : file_make_parents(path);
    if (r == 0)
        r = bind_for_group(fd, &address);
    if (r < 0)
        return problem_set(problem, -r, NULL,
                           "cannot make the socket %s: %s; set socket.path to a place that this "
                           "user can write to",
                           path, strerror(-r));
    return TAKE_FD(fd);
}

static int listen_on_all(struct http *http, const struct settings *settings,
                         struct problem *problem)
{
    const struct string_list *addresses = &settings->http.listen;
    int r = 0;

    http->activated_count = sd_listen_fds(true);
    http->activated_count = MAX(http->activated_count, 0);
    http->listeners =
        calloc(http->activated_count + addresses->count + 1, sizeof(struct listener *));
    if (!http->listeners)
        return problem_no_memory(problem);
    for (int i = 0; r == 0 && i < http->activated_count; i++)
        r = serve(http, SD_LISTEN_FDS_START + i, problem);
    for (size_t i = 0; r == 0 && i < addresses->count; i++)
        r = listen_on(http, addresses->items[i], problem);
    if (r < 0 || http->has_socket || !settings->socket.path)
        return r;

    r = serve(http, socket_file_listen(settings->socket.path, problem), problem);
    if (r == 0)
        http->socket_to_remove = settings->socket.path;
    return r;
}

int http_open(struct http **http, sd_event *loop, struct api *api, const struct settings *settings,
              struct problem *problem)
{
    struct http *fresh = malloc(sizeof *fresh);

    if (!fresh)
        return problem_no_memory(problem);
    *fresh = (struct http){.loop = loop, .local = {.loop = loop, .api = api}};

    int r = read_files(fresh, &settings->http, problem);
    if (r == 0)
        r = server_new(&fresh->tcp, loop, api, &fresh->guard, fresh->tls.key ? &fresh->tls : NULL,
                       problem);
    if (r == 0)
        r = server_new(&fresh->local.server, loop, api, NULL, NULL, problem);
    if (r == 0)
        r = listen_on_all(fresh, settings, problem);
    if (r < 0) {
        http_close(fresh);
        return r;
    }
    *http = fresh;
    return 0;
}

void http_close(struct http *http)
{
    if (!http)
        return;
    if (http->socket_to_remove)
        unlink(http->socket_to_remove);
    for (size_t i = 0; i < http->listener_count; i++)
        listener_free(http->listeners[i]);
    free(http->listeners);
    plain_close_all(&http->local);
    server_free(http->local.server);
    server_free(http->tcp);
    forget_files(http);
    free(http);
}

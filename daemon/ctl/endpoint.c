#include "ctl/endpoint.h"

#include <curl/curl.h>
#include <grp.h>
#include <libgen.h>
#include <pwd.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/un.h>

#include "base/file.h"
#include "ctl/failure.h"

#define DEFAULT_PORT "4478"
#define SYSTEM_SOCKET "/run/lcdd/lcdd.sock"

DEFINE_CLEANUP(CURLU *, curl_url_cleanup)

const char *environment_get(const char *name)
{
    const char *value = getenv(name);

    return value && value[0] ? value : NULL;
}

static char *url_part(CURLU *url, CURLUPart part)
{
    char *text = NULL;

    curl_url_get(url, part, &text, 0);
    char *copy = text ? strdup(text) : NULL;
    curl_free(text);
    for (size_t end = copy ? strlen(copy) : 0; end > 0 && copy[end - 1] == '/'; end--)
        copy[end - 1] = '\0';
    return copy;
}

/* A bare host means lcdd's own port. A URL with a scheme may well be a proxy, so it keeps the
 * scheme's default port. */
static int use_url(struct endpoint *endpoint, const char *text, struct problem *problem)
{
    CLEANUP(curl_url_cleanupp) CURLU *url = curl_url();
    AUTO_FREE char *whole = NULL;
    bool is_bare = !strstr(text, "://");

    if (!url || asprintf(&whole, "%s%s", is_bare ? "http://" : "", text) < 0)
        return problem_no_memory(problem);
    if (!(after_prefix(whole, "http://") || after_prefix(whole, "https://")) || text[0] == '/' ||
        strpbrk(text, "?#") || curl_url_set(url, CURLUPART_URL, whole, 0) != CURLUE_OK)
        return problem_set(problem, FAILED_USAGE, NULL,
                           "the URL must look like http://HOST:" DEFAULT_PORT
                           "; for a path, use --socket");

    AUTO_FREE char *port = url_part(url, CURLUPART_PORT);
    if (is_bare && !port)
        curl_url_set(url, CURLUPART_PORT, DEFAULT_PORT, 0);
    endpoint->url = url_part(url, CURLUPART_URL);
    curl_url_set(url, CURLUPART_USER, NULL, 0);
    curl_url_set(url, CURLUPART_PASSWORD, NULL, 0);
    endpoint->shown_url = url_part(url, CURLUPART_URL);
    return endpoint->url && endpoint->shown_url ? 0 : problem_no_memory(problem);
}

/* False for a path that no socket can have. */
static bool add_socket(struct endpoint *endpoint, const char *start, const char *rest)
{
    char path[sizeof((struct sockaddr_un){0}).sun_path];
    char **slot = endpoint->sockets;

    while (*slot)
        slot++;
    if (start[0] && (size_t)snprintf(path, sizeof path, "%s%s", start, rest) < sizeof path)
        *slot = strdup(path);
    return *slot;
}

/* The user's own lcdd comes before the system's. Under cron, XDG_RUNTIME_DIR is not set. */
static void add_default_sockets(struct endpoint *endpoint)
{
    const char *state = folder_from("XDG_STATE_HOME"), *home = folder_from("HOME");
    char runtime[32];

    snprintf(runtime, sizeof runtime, "/run/user/%u", (unsigned)geteuid());
    add_socket(endpoint, folder_from("XDG_RUNTIME_DIR") ?: runtime, "/lcdd/lcdd.sock");
    if (state)
        add_socket(endpoint, state, "/lcdd/lcdd.sock");
    else if (home)
        add_socket(endpoint, home, "/.local/state/lcdd/lcdd.sock");
    add_socket(endpoint, SYSTEM_SOCKET, "");
}

int endpoint_init(struct endpoint *endpoint, const char *socket, const char *url,
                  struct problem *problem)
{
    *endpoint = (struct endpoint){0};
    if (socket && url)
        return problem_set(problem, FAILED_USAGE, NULL, "give --socket or --url, not both");
    if (!socket && !url) {
        socket = environment_get("LCDD_SOCKET");
        url = socket ? NULL : environment_get("LCDD_URL");
    }
    if (url)
        return use_url(endpoint, url, problem);
    if (!socket)
        add_default_sockets(endpoint);
    else if (!add_socket(endpoint, socket, ""))
        return problem_set(problem, FAILED_USAGE, NULL,
                           "\"%.200s\" is empty or too long for the path of a socket", socket);
    endpoint->url = strdup("http://localhost");
    return endpoint->url ? 0 : problem_no_memory(problem);
}

void endpoint_clear(struct endpoint *endpoint)
{
    free(endpoint->url);
    free(endpoint->shown_url);
    for (char **path = endpoint->sockets; *path; path++)
        free(*path);
}

/* A user who may not enter the socket's folder can still see which group owns it. */
static const char *group_of(const char *path)
{
    AUTO_FREE char *copy = strdup(path);
    struct stat status;

    if (stat(path, &status) < 0 && (!copy || stat(dirname(copy), &status) < 0))
        return NULL;

    const struct group *group = status.st_gid == 0 ? NULL : getgrgid(status.st_gid);
    return group ? group->gr_name : NULL;
}

static int explain_denial(const char *path, struct problem *problem)
{
    const char *group = group_of(path);
    const struct passwd *user = getpwuid(geteuid());

    if (!group)
        return problem_set(problem, FAILED_UNREACHABLE, NULL,
                           "you may not use %s; try sudo, or --url localhost", path);
    return problem_set(problem, FAILED_UNREACHABLE, NULL,
                       "you may not use %s, which is for the group %s; join it with "
                       "`sudo usermod -aG %s %s`, and log in again",
                       path, group, group, user ? user->pw_name : "$USER");
}

int endpoint_explain_socket(const char *path, int error, struct problem *problem)
{
    if (error == EACCES)
        return explain_denial(path, problem);
    if (error == ENOENT || error == ECONNREFUSED)
        return problem_set(problem, FAILED_UNREACHABLE, NULL,
                           "lcdd is not running: nothing listens at %s; start it with "
                           "`sudo systemctl start lcdd`, or say where it is with --socket or --url",
                           path);
    return problem_set(problem, FAILED_UNREACHABLE, NULL, "cannot connect to %s: %s", path,
                       strerror(error));
}

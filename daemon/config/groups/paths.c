/* socket = { ... } and state = { ... }, whose defaults depend on who runs lcdd. */
#include <errno.h>
#include <sys/un.h>

#include "base/file.h"
#include "config/groups/groups.h"

/* Missing folders are created, so a path that starts with ~ would create one named "~". */
static int check_path(const char *text, struct problem *problem)
{
    if (text[0] != '~' && text[0] != '$')
        return 0;
    return problem_set(problem, EINVAL, NULL,
                       "~ and $NAME are not expanded; write the path in full");
}

const struct setting socket_table[] = {
    {"path", &type_string_or_off, .offset = offsetof(struct socket_settings, path),
     .check = check_path},
    {0},
};

const struct setting state_table[] = {
    {"path", &type_string_or_off, .offset = offsetof(struct state_settings, path),
     .check = check_path},
    {"save_interval", &type_seconds, .offset = offsetof(struct state_settings, save_interval),
     RANGE(0, A_YEAR_IN_SECONDS), DEFAULT(30)},
    {0},
};

/* systemd's variables list several folders, parted by colons, when a unit asks for several. */
static int default_in_first(char **path, const char *folders, const char *name,
                            struct problem *problem)
{
    return default_string(path, problem, "%.*s/%s", (int)strcspn(folders, ":"), folders, name);
}

/* Leaves `*path` NULL for a user who has no home. */
static int default_in_state_home(char **path, const char *name, struct problem *problem)
{
    const char *state = folder_from("XDG_STATE_HOME"), *home = folder_from("HOME");

    if (state)
        return default_string(path, problem, "%s/lcdd/%s", state, name);
    return home ? default_string(path, problem, "%s/.local/state/lcdd/%s", home, name) : 0;
}

static int default_socket_path(char **path, struct problem *problem)
{
    const char *service = folder_from("RUNTIME_DIRECTORY"), *user = folder_from("XDG_RUNTIME_DIR");

    if (service || geteuid() == 0)
        return default_in_first(path, service ? service : "/run/lcdd", "lcdd.sock", problem);
    if (user)
        return default_string(path, problem, "%s/lcdd/lcdd.sock", user);
    /* Not /tmp, where another user could make the folder first. */
    return default_in_state_home(path, "lcdd.sock", problem);
}

int socket_finish(struct settings *settings, json_t *group, struct problem *problem)
{
    const size_t longest = sizeof((struct sockaddr_un){0}).sun_path - 1;
    char **path = &settings->socket.path;

    int r = json_object_get(group, "path") ? 0 : default_socket_path(path, problem);
    if (r == 0 && *path && strlen(*path) > longest)
        return problem_set(problem, EINVAL, "path",
                           "\"%.120s\" is too long: a socket's path has at most %zu bytes", *path,
                           longest);
    return r;
}

int state_finish(struct settings *settings, json_t *group, struct problem *problem)
{
    const char *service = folder_from("STATE_DIRECTORY");
    char **path = &settings->state.path;

    if (json_object_get(group, "path"))
        return 0;
    if (service || geteuid() == 0)
        return default_in_first(path, service ? service : "/var/lib/lcdd", "state.json", problem);
    return default_in_state_home(path, "state.json", problem);
}

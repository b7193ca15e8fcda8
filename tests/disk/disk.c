/* A preloaded disk that stalls or fails, steered by files in the folder that LCDD_DISK names:
 *
 *   stalled      fsync() waits until this is gone
 *   failing      fsync() fails with EIO
 *   unreadable   reading a state.json fails with EIO
 *
 * The name of each file that fsync() is called on is added to the file "synced" there. */
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *control_path(const char *name, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/%s", getenv("LCDD_DISK") ?: "", name);
    return path;
}

static bool is_set(const char *name)
{
    char path[PATH_MAX];

    return access(control_path(name, path), F_OK) == 0;
}

static const char *name_of(int fd, char path[PATH_MAX])
{
    char link[32];

    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    ssize_t length = readlink(link, path, PATH_MAX - 1);
    path[length > 0 ? length : 0] = '\0';
    return basename(path);
}

static int fail(void)
{
    errno = EIO;
    return -1;
}

int fsync(int fd)
{
    int (*real)(int) = dlsym(RTLD_NEXT, "fsync");
    char path[PATH_MAX];
    FILE *synced = fopen(control_path("synced", path), "ae");

    if (synced) {
        fprintf(synced, "%s\n", name_of(fd, path));
        fclose(synced);
    }
    while (is_set("stalled"))
        usleep(5000);
    return is_set("failing") ? fail() : real(fd);
}

ssize_t read(int fd, void *buf, size_t nbytes)
{
    ssize_t (*real)(int, void *, size_t) = dlsym(RTLD_NEXT, "read");
    char path[PATH_MAX];

    if (is_set("unreadable") && strcmp(name_of(fd, path), "state.json") == 0)
        return fail();
    return real(fd, buf, nbytes);
}

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include "base/decode.h"
#include "base/macro.h"

enum { LARGEST_SECRET = 4096 };

int file_read(const char *path, size_t limit, char **data, size_t *size)
{
    AUTO_CLOSE int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    AUTO_FREE char *buffer = NULL;
    size_t used = 0, room = 0;
    ssize_t count = 1;

    if (fd < 0)
        return -errno;
    /* Files in /proc and pipes do not know their size, so read to the end. */
    while (count != 0) {
        if (used == room) {
            room = room ? room * 2 : 4096;
            char *larger = realloc(buffer, room + 1);
            if (!larger)
                return -ENOMEM;
            buffer = larger;
        }
        count = read(fd, buffer + used, room - used);
        if (count < 0 && errno != EINTR)
            return -errno;
        used += MAX(count, 0);
        if (used > limit)
            return -EFBIG;
    }
    buffer[used] = '\0';
    *data = TAKE_PTR(buffer);
    if (size)
        *size = used;
    return 0;
}

int file_read_secret(const char *path, char **text)
{
    AUTO_FREE char *bytes = NULL;
    struct problem problem;
    size_t size = 0;
    int r = file_read(path, LARGEST_SECRET, &bytes, &size);

    if (r == 0)
        r = decode_text(bytes, size, NULL, text, &problem);
    return r == -EBADMSG ? -EILSEQ : r;
}

/* Extended attributes hold the access control list and the security label. Failures are ignored:
 * not every file system has them, and only root may set some. */
static void copy_extended_attributes(const char *model, int fd)
{
    char names[4096], value[4096];
    ssize_t length = listxattr(model, names, sizeof names);

    for (ssize_t at = 0; at < length; at += strlen(names + at) + 1) {
        ssize_t size = getxattr(model, names + at, value, sizeof value);

        if (size >= 0)
            fsetxattr(fd, names + at, value, size, 0);
    }
}

static int copy_access(const char *model, int fd)
{
    struct stat status;

    if (stat(model, &status) < 0)
        return errno == ENOENT && fchmod(fd, 0644) == 0 ? 0 : -errno;
    if (fchown(fd, status.st_uid, status.st_gid) < 0 || fchmod(fd, status.st_mode & ALLPERMS) < 0)
        return -errno;
    copy_extended_attributes(model, fd);
    return 0;
}

static int write_and_sync(const char *path, const char *data, size_t size, const char *model)
{
    AUTO_CLOSE int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0600);

    if (fd < 0)
        return -errno;
    for (size_t done = 0; done < size;) {
        ssize_t count = write(fd, data + done, size - done);
        if (count < 0 && errno != EINTR)
            return -errno;
        done += MAX(count, 0);
    }
    int r = model ? copy_access(model, fd) : 0;
    return r == 0 && fsync(fd) < 0 ? -errno : r;
}

/* Best effort: the rename has happened, and some file systems cannot sync a folder. */
static void sync_folder_of(char *path)
{
    AUTO_CLOSE int fd = open(dirname(path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

    if (fd >= 0)
        fsync(fd);
}

int file_replace(const char *path, const char *data, size_t size)
{
    return file_replace_like(path, data, size, NULL);
}

int file_replace_like(const char *path, const char *data, size_t size, const char *model)
{
    AUTO_FREE char *temporary = NULL;

    if (asprintf(&temporary, "%s.new", path) < 0) {
        temporary = NULL;
        return -ENOMEM;
    }
    int r = write_and_sync(temporary, data, size, model);
    if (r == 0 && rename(temporary, path) < 0)
        r = -errno;
    if (r < 0) {
        unlink(temporary);
        return r;
    }
    sync_folder_of(temporary);
    return 0;
}

int file_make_parents(const char *path)
{
    AUTO_FREE char *copy = strdup(path);

    if (!copy)
        return -ENOMEM;
    for (char *slash = strchr(copy, '/'); slash; slash = strchr(slash + 1, '/')) {
        if (slash == copy)
            continue;
        *slash = '\0';
        if (access(copy, F_OK) < 0 && mkdir(copy, 0755) < 0 && errno != EEXIST)
            return -errno;
        *slash = '/';
    }
    return 0;
}

char *file_follow_links(const char *path)
{
    char *followed = strdup(path), target[PATH_MAX];

    for (int links = 0; followed && links < MAXSYMLINKS; links++) {
        ssize_t length = readlink(followed, target, sizeof target);
        if (length <= 0)
            break;

        AUTO_FREE char *link = followed;
        const char *slash = target[0] == '/' ? NULL : strrchr(link, '/');
        int folder_length = slash ? (int)(slash + 1 - link) : 0;
        if (asprintf(&followed, "%.*s%.*s", folder_length, link, (int)length, target) < 0)
            return NULL;
    }
    return followed;
}

const char *folder_from(const char *variable)
{
    const char *folder = getenv(variable);

    return folder && folder[0] == '/' ? folder : NULL;
}

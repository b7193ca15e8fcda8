#include "state/load.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/log.h"
#include "state/restore.h"

/* JSON spells a control character in six bytes, and stale text is there besides its rows. */
#define LARGEST_FILE ((size_t)QUOTA_CONTENT_BYTES * 8)

static int find_unused_name(const char *path, const char *label, char aside[PATH_MAX])
{
    for (unsigned number = 1;; number++) {
        if (snprintf(aside, PATH_MAX, "%s.%s-%u", path, label, number) >= PATH_MAX)
            return -ENAMETOOLONG;
        if (access(aside, F_OK) < 0)
            return 0;
    }
}

static int move_aside(const char *path, const char *label, const char *why)
{
    char aside[PATH_MAX];
    int r = find_unused_name(path, label, aside);

    if (r == 0 && rename(path, aside) < 0)
        r = -errno;
    if (r < 0) {
        log_error("%s cannot be used (%s) or moved (%s); nothing will be saved", path, why,
                  strerror(-r));
        return LOAD_BLOCKED;
    }
    log_warning("%s cannot be used (%s); it is kept as %s", path, why, aside);
    return LOAD_WHOLE;
}

/* A copy, since a crash before the next save must still find the good entries in their place. */
static int copy_aside(const char *path, const char *text, size_t size, int left_out)
{
    char aside[PATH_MAX];
    int r = find_unused_name(path, "damaged", aside) ?: file_replace(aside, text, size);

    if (r < 0) {
        log_error("%s is damaged in part and cannot be copied (%s); nothing will be saved", path,
                  strerror(-r));
        return LOAD_BLOCKED;
    }
    log_warning("%s was read but for %d of its entries; all of it is kept as %s", path, left_out,
                aside);
    return LOAD_PART;
}

/* A device such as /dev/null must not be moved aside or replaced, and a FIFO would never end. */
static bool can_be_a_file(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 ? S_ISREG(status.st_mode) : errno != ENOTDIR;
}

static int load_text(struct content *content, const char *path, const char *text, size_t size)
{
    struct moment moment = moment_now();
    struct problem problem;
    int r = restore_snapshot(content, text, size, &moment, &problem);

    if (r == 0 || r == -ENOMEM)
        return r;
    if (r > 0)
        return copy_aside(path, text, size, r);
    return move_aside(path, r == -EPROTONOSUPPORT ? "newer" : "damaged", problem.detail);
}

int load_state_file(struct content *content, const char *path)
{
    AUTO_FREE char *text = NULL;
    size_t size;

    if (!can_be_a_file(path)) {
        log_error("nothing will be saved, since %s cannot be a regular file; set state.path to "
                  "one, or to \"\" to keep nothing",
                  path);
        return LOAD_BLOCKED;
    }
    int r = file_read(path, LARGEST_FILE, &text, &size);
    if (r == 0)
        return load_text(content, path, text, size);
    if (r == -ENOENT || r == -ENOMEM)
        return r == -ENOENT ? LOAD_WHOLE : r;
    if (r == -EFBIG)
        return move_aside(path, "damaged", strerror(-r));
    /* The file may be sound, and readable again after a repair or a chown. */
    log_error("cannot read %s: %s; it is left as it is, and nothing will be saved until it can be "
              "read at a restart, or is removed",
              path, strerror(-r));
    return LOAD_BLOCKED;
}

#include "setup/holders.h"

#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>

#include "base/file.h"
#include "base/words.h"

enum { LONGEST_PROGRAM_NAME = 64 };

static void add_holder(struct holders *holders, long pid)
{
    AUTO_FREE char *name = NULL;
    char path[48];

    snprintf(path, sizeof path, "/proc/%ld/comm", pid);
    if (file_read(path, LONGEST_PROGRAM_NAME, &name, NULL) < 0)
        return;
    name[strcspn(name, "\n")] = '\0';
    holders->has_lcdproc |= streq(name, "LCDd");
    if (!streq(name, "lcdd"))
        list_append(holders->list, sizeof holders->list, "%s (process %ld)", name, pid);
}

/* Names are compared, because stat() on another's file may wait for a dead file server. */
static bool leads_to(const char *link, const char *target)
{
    char found[PATH_MAX];
    ssize_t length = readlink(link, found, sizeof found);

    return length == (ssize_t)strlen(target) && memcmp(found, target, length) == 0;
}

struct holders holders_of(const char *device)
{
    AUTO_CLOSE int fd = open(device, O_RDONLY | O_CLOEXEC);
    struct holders holders = {0};
    char own[48], target[PATH_MAX] = "";
    long previous = 0;
    glob_t links;

    snprintf(own, sizeof own, "/proc/self/fd/%d", fd);
    if (readlink(own, target, sizeof target - 1) < 0 ||
        glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &links) != 0)
        return holders;
    for (size_t i = 0; i < links.gl_pathc; i++) {
        long pid = strtol(links.gl_pathv[i] + strlen("/proc/"), NULL, 10);

        if (pid != previous && pid != getpid() && leads_to(links.gl_pathv[i], target))
            add_holder(&holders, previous = pid);
    }
    globfree(&links);
    return holders;
}

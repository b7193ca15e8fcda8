#include "bus/device.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>

DEFINE_CLEANUP(DIR *, closedir)

static int compare_paths(const void *a, const void *b)
{
    return strverscmp(a, b);
}

void device_list_read(struct device_list *list, const char *prefix)
{
    CLEANUP(closedirp) DIR *folder = opendir("/dev");
    const struct dirent *entry;

    list->count = 0;
    while (folder && list->count < DEVICE_LIST_SIZE && (entry = readdir(folder))) {
        if (entry->d_type != DT_LNK && after_prefix(entry->d_name, prefix))
            snprintf(list->paths[list->count++], DEVICE_PATH_SIZE, "/dev/%.200s", entry->d_name);
    }
    qsort(list->paths, list->count, sizeof list->paths[0], compare_paths);
}

int device_refuse(const char *path, int error, const char *group, struct problem *problem)
{
    if (error == EACCES)
        return problem_set(problem, error, NULL,
                           "cannot open %s: permission denied. Add lcdd's user to the group that "
                           "owns it (see ls -l %s; usually: sudo adduser USER %s) and start again",
                           path, path, group);
    if (error == EPERM)
        return problem_set(problem, error, NULL,
                           "cannot open %s: a sandbox denies it. Allow the device with "
                           "DeviceAllow= in the unit, or --device for a container",
                           path);
    return problem_set(problem, error, NULL, "cannot open %s: %s", path, strerror(error));
}

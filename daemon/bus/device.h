/* Device nodes in /dev, and what to tell a person who cannot open one. */
#pragma once

#include "base/problem.h"

enum { DEVICE_PATH_SIZE = 256, DEVICE_LIST_SIZE = 32 };

struct device_list {
    char paths[DEVICE_LIST_SIZE][DEVICE_PATH_SIZE];
    unsigned count;
};

/* The nodes whose names start with `prefix`, in order. Links are left out: Raspberry Pi OS has one
 * that repeats a chip under its former number. */
void device_list_read(struct device_list *list, const char *prefix);

/* Explains why opening `path` failed with `error`. `group` is the one that usually owns it. */
int device_refuse(const char *path, int error, const char *group, struct problem *problem);

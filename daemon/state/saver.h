/* The one way in which the state reaches the disk: a snapshot at a time, off the loop. */
#pragma once

#include "state/snapshot.h"

struct saver {
    sd_event *loop;
    char *path;       /* past any symbolic link, which a rename would replace */
    bool spares_file; /* what is there could not be read, and so must not be replaced */
    void (*on_saved)(void *context, int result);
    void *context;

    struct job *job;
    struct save *save;
};

/* Takes `snapshot`, which is NULL if memory ran out. Unless
 * this fails, `on_saved` follows, with -EEXIST for a file that was spared. It must not be busy. */
int saver_start(struct saver *saver, struct snapshot *snapshot);

static inline bool saver_is_busy(const struct saver *saver)
{
    return saver->job != NULL;
}

/* For the exit: waits for `on_saved`. Returns false, and stays busy, if the disk seems dead. */
bool saver_wait(struct saver *saver);

void saver_clear(struct saver *saver);

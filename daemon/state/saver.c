#include "state/saver.h"

#include <errno.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/job.h"
#include "base/macro.h"

/* systemd ends a stop sooner than this. Elsewhere, a dead disk must not hold it up for ever. */
enum { MOST_SECONDS_AT_EXIT = 30 };

struct save {
    char *path;
    bool spares_file;
    struct snapshot *snapshot;
    int result;
};

static int write_snapshot(const struct save *save)
{
    struct stat status;

    if (save->spares_file && (lstat(save->path, &status) == 0 || errno != ENOENT))
        return -EEXIST;

    AUTO_FREE char *text = snapshot_to_text(save->snapshot);
    int r = text ? file_make_parents(save->path) : -ENOMEM;
    return r < 0 ? r : file_replace(save->path, text, strlen(text));
}

static void work(void *data)
{
    struct save *save = data;

    save->result = write_snapshot(save);
}

static void done(void *context, void *data)
{
    struct saver *saver = context;
    const struct save *save = data;

    saver->job = NULL;
    saver->spares_file &= save->result < 0;
    saver->on_saved(saver->context, save->result);
}

static void save_free(void *data)
{
    struct save *save = data;

    snapshot_free(save->snapshot);
    free(save->path);
    free(save);
}

int saver_start(struct saver *saver, struct snapshot *snapshot)
{
    static const struct job_type type = {work, done, save_free};
    struct save *save = malloc(sizeof *save);

    if (!save) {
        snapshot_free(snapshot);
        return -ENOMEM;
    }
    *save = (struct save){strdup(saver->path), saver->spares_file, .snapshot = snapshot};
    if (!save->path || !snapshot) {
        save_free(save);
        return -ENOMEM;
    }
    saver->save = save;
    return job_start(&saver->job, saver->loop, &type, save, saver);
}

bool saver_wait(struct saver *saver)
{
    struct job *job = saver->job;

    if (!job)
        return true;
    if (!job_wait(job, MOST_SECONDS_AT_EXIT))
        return false;
    done(saver, saver->save);
    job_abandon(job);
    return true;
}

void saver_clear(struct saver *saver)
{
    job_abandon(TAKE_PTR(saver->job));
    free(TAKE_PTR(saver->path));
}

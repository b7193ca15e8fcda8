#include "state/state.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <systemd/sd-id128.h>

#include "base/file.h"
#include "base/log.h"
#include "base/timer.h"
#include "state/snapshot.h"

/* JSON spells a control character in six bytes, and stale text is there besides its rows. */
#define LARGEST_FILE ((size_t)QUOTA_CONTENT_BYTES * 8)
/* A script's burst of requests becomes one write. */
#define GATHER_TIME USEC_PER_SEC

struct state {
    struct content *content;
    char *path; /* past any symbolic link, which a rename would replace */
    usec_t save_interval, earliest_save;
    sd_event_source *timer;
    bool is_dirty;
    bool is_blocked; /* something that can be neither read nor moved is in the way */
    bool is_failing;
};

static struct moment moment_now(void)
{
    struct moment moment = {clock_now(), clock_wall(), clock_read(CLOCK_BOOTTIME), ""};
    sd_id128_t boot;

    if (sd_id128_get_boot(&boot) >= 0)
        sd_id128_to_string(boot, moment.boot_id);
    return moment;
}

static int write_file(struct state *state, const struct edit *edits, size_t count)
{
    if (state->is_blocked)
        return -EEXIST;

    struct moment moment = moment_now();
    json_auto_t *snapshot = snapshot_take(state->content, edits, count, &moment);
    AUTO_FREE char *text = snapshot ? json_dumps(snapshot, JSON_INDENT(1)) : NULL;
    int r = text ? file_make_parents(state->path) : -ENOMEM;
    return r < 0 ? r : file_replace(state->path, text, strlen(text));
}

static int save(void *context, const struct edit *edits, size_t count, struct problem *problem)
{
    struct state *state = context;
    int r = write_file(state, edits, count);
    bool was_failing = TAKE(state->is_failing, r < 0);

    if (r == 0) {
        state->is_dirty = false;
        if (was_failing)
            log_notice("%s can be saved again", state->path);
        return 0;
    }
    const char *why = state->is_blocked ? "something else is in its place" : strerror(-r);
    if (!was_failing)
        log_error("cannot save %s: %s", state->path, why);
    return problem_set(problem, r == -ENOSPC || r == -EDQUOT ? ENOSPC : EIO, NULL,
                       "nothing was changed, since the state file cannot be saved: %s", why);
}

static int on_timer(UNUSED sd_event_source *timer, UNUSED usec_t due, void *context)
{
    struct state *state = context;
    struct problem problem;
    int r = save(state, NULL, 0, &problem);

    state->earliest_save = clock_now() + state->save_interval;
    if (r < 0)
        timer_arm(state->timer, state->earliest_save);
    return 0;
}

void state_note_change(struct state *state)
{
    usec_t gather_time = MIN(state->save_interval, GATHER_TIME);

    if (state->is_dirty || state->save_interval == 0)
        return;
    state->is_dirty = true;
    timer_arm(state->timer, MAX(state->earliest_save, clock_now() + gather_time));
}

static int rename_to_unused(const char *path, const char *label, char *aside, size_t size)
{
    for (unsigned number = 1;; number++) {
        if ((size_t)snprintf(aside, size, "%s.%s-%u", path, label, number) >= size)
            return -ENAMETOOLONG;
        if (access(aside, F_OK) < 0)
            return rename(path, aside) < 0 ? -errno : 0;
    }
}

static void set_aside(struct state *state, const char *label, const char *why)
{
    char aside[PATH_MAX];
    int r = rename_to_unused(state->path, label, aside, sizeof aside);

    state->is_blocked = r < 0;
    if (r < 0)
        log_error("%s cannot be used (%s) or moved (%s); nothing will be saved", state->path, why,
                  strerror(-r));
    else
        log_warning("%s cannot be used (%s); it is kept as %s", state->path, why, aside);
}

/* A device such as /dev/null must not be moved aside or replaced, and a FIFO would never end. */
static bool can_be_a_file(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 ? S_ISREG(status.st_mode) : errno != ENOTDIR;
}

static int load(struct state *state)
{
    AUTO_FREE char *text = NULL;
    struct moment moment = moment_now();
    struct problem problem;
    size_t size;

    state->is_blocked = !can_be_a_file(state->path);
    if (state->is_blocked) {
        log_error("nothing will be saved, since %s cannot be a regular file; set state.path to "
                  "one, or to \"\" to keep nothing",
                  state->path);
        return 0;
    }
    int r = file_read(state->path, LARGEST_FILE, &text, &size);
    if (r == -ENOENT)
        return 0;
    if (r < 0)
        problem_set(&problem, -r, NULL, "%s", strerror(-r));
    else
        r = snapshot_restore(state->content, text, size, &moment, &problem);
    if (r < 0 && r != -ENOMEM)
        set_aside(state, r == -EPROTONOSUPPORT ? "newer" : "damaged", problem.detail);
    return r == -ENOMEM ? r : 0;
}

static void state_free(struct state *state)
{
    sd_event_source_disable_unref(state->timer);
    free(state->path);
    free(state);
}

int state_open(struct state **state, sd_event *loop, struct content *content, const char *path,
               usec_t save_interval)
{
    struct state *fresh = malloc(sizeof *fresh);

    if (!fresh)
        return -ENOMEM;
    *fresh = (struct state){
        .content = content, .path = file_follow_links(path), .save_interval = save_interval};

    int r = fresh->path ? timer_new(loop, &fresh->timer, on_timer, fresh) : -ENOMEM;
    if (r >= 0)
        r = load(fresh);
    if (r < 0) {
        state_free(fresh);
        return r;
    }
    if (save_interval == 0) {
        content->save_ahead = save;
        content->save_context = fresh;
    }
    *state = fresh;
    return 0;
}

void state_close(struct state *state)
{
    struct problem problem;

    if (!state)
        return;
    /* With a ttl running, a fresh stamp matters if the clock was set since the last one. */
    if (state->is_dirty || snapshot_has_ttl(state->content))
        save(state, NULL, 0, &problem);
    state->content->save_ahead = NULL;
    state_free(state);
}

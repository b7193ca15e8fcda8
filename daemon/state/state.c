#include "state/state.h"

#include <errno.h>

#include "base/file.h"
#include "base/log.h"
#include "base/timer.h"
#include "content/messages.h"
#include "state/load.h"
#include "state/saver.h"
#include "state/snapshot.h"

/* A script's burst of requests becomes one write. */
#define GATHER_TIME USEC_PER_SEC
#define SOONEST_RETRY USEC_PER_SEC
/* A slow disk holds a message up this long at most, for the sake of its id. */
#define PATIENCE_FOR_IDS (100 * USEC_PER_MSEC)

/* Most messages are not saved. So that a crash gives no id twice, the file sets some aside. */
enum { LEAST_IDS_SET_ASIDE = 1000 };

struct state {
    struct content *content;
    struct saver saver;
    usec_t save_interval, earliest_save;
    sd_event_source *timer, *patience;
    bool is_dirty, is_failing;
    uint64_t first_id, last_id_set_aside;

    /* Of edits that are saved before they are made: */
    struct save_waiter waiter;
    enum section section;
    bool needs_success;
    struct snapshot *queued; /* their snapshot, while an earlier save is under way */
    bool is_making_saved_edits;
};

static struct snapshot *take_snapshot(struct state *state, const struct edit *edits, size_t count)
{
    struct moment moment = moment_now();
    uint64_t last_id = MAX(messages_last_id(state->content), state->last_id_set_aside);

    state->is_dirty = false;
    return snapshot_take(state->content, edits, count, last_id, &moment);
}

static void arm_timer(struct state *state, usec_t least_wait)
{
    timer_arm(state->timer, MAX(state->earliest_save, clock_now() + least_wait));
}

void state_note_change(struct state *state)
{
    if (state->is_dirty || state->is_making_saved_edits)
        return;
    state->is_dirty = true;
    arm_timer(state, MIN(state->save_interval, GATHER_TIME));
}

static const char *describe_failure(int error)
{
    return error == -EEXIST ? "something else is in its place" : strerror(-error);
}

static void log_result(struct state *state, int result)
{
    bool was_failing = TAKE(state->is_failing, result < 0);

    if (result < 0 && !was_failing)
        log_error("cannot save %s: %s", state->saver.path, describe_failure(result));
    else if (result == 0 && was_failing)
        log_notice("%s can be saved again", state->saver.path);
}

static int refuse_edits(int error, struct problem *problem)
{
    return problem_set(problem, error == -ENOSPC || error == -EDQUOT ? ENOSPC : EIO, NULL,
                       "nothing was changed, since the state file cannot be saved: %s",
                       describe_failure(error));
}

static void make_edits(struct state *state, const struct save_waiter *waiter, bool are_saved)
{
    state->is_making_saved_edits = are_saved;
    bool were_made = waiter->on_saved(waiter->context, 0, NULL);
    state->is_making_saved_edits = false;
    /* Meanwhile, a reload or a ttl has made them impossible. */
    if (!were_made)
        state_note_change(state);
}

static void release_waiter(struct state *state, int result)
{
    struct save_waiter waiter = TAKE(state->waiter, (struct save_waiter){0});
    struct problem problem;

    timer_arm(state->patience, USEC_NEVER);
    if (result < 0 && state->needs_success)
        waiter.on_saved(waiter.context, refuse_edits(result, &problem), &problem);
    else
        make_edits(state, &waiter, result == 0);
    waiter.on_saver_free(waiter.context);
}

static int on_patience_over(UNUSED sd_event_source *timer, UNUSED usec_t due, void *state)
{
    release_waiter(state, -ETIMEDOUT);
    return 0;
}

static void note_result(struct state *state, int result)
{
    log_result(state, result);
    state->is_dirty |= result < 0;
    if (state->is_dirty)
        arm_timer(state, result < 0 ? MAX(state->save_interval, SOONEST_RETRY) : 0);
}

static void on_saved(void *context, int result)
{
    struct state *state = context;

    note_result(state, result);
    if (state->queued) {
        result = saver_start(&state->saver, TAKE_PTR(state->queued));
        if (result == 0)
            return;
        note_result(state, result);
    }
    if (state->waiter.on_saved)
        release_waiter(state, result);
}

static int start_save(struct state *state, struct snapshot *snapshot)
{
    int r = saver_start(&state->saver, snapshot);

    if (r < 0)
        note_result(state, r);
    return r;
}

/* A save that is under way arms the timer again when it ends. */
static int on_timer(UNUSED sd_event_source *timer, UNUSED usec_t due, void *context)
{
    struct state *state = context;

    if (!state->is_dirty || saver_is_busy(&state->saver))
        return 0;
    state->earliest_save = clock_now() + state->save_interval;
    start_save(state, take_snapshot(state, NULL, 0));
    return 0;
}

static bool needs_more_ids(const struct state *state, const struct edit *edit)
{
    return edit->section == SECTION_MESSAGES && edit->page &&
           messages_last_id(state->content) >= state->last_id_set_aside;
}

/* As many again as this run has given, so that even a torrent of messages causes few writes. */
static void set_ids_aside(struct state *state)
{
    uint64_t last_id = messages_last_id(state->content);

    state->last_id_set_aside = last_id + MAX(last_id - state->first_id, LEAST_IDS_SET_ASIDE);
}

static int save_next(struct state *state, struct snapshot *snapshot)
{
    if (!saver_is_busy(&state->saver) || !snapshot)
        return start_save(state, snapshot);
    snapshot_free(TAKE(state->queued, snapshot));
    return 0;
}

static int save_edits(struct state *state, const struct edit *edits, size_t count,
                      bool changes_stored, struct save_waiter waiter, struct problem *problem)
{
    state->section = edits->section;
    state->needs_success = changes_stored && state->save_interval == 0;
    if (needs_more_ids(state, edits))
        set_ids_aside(state);
    int r = save_next(state, take_snapshot(state, edits, count));
    if (r < 0)
        return state->needs_success ? refuse_edits(r, problem) : 0;
    state->waiter = waiter;
    if (!state->needs_success)
        timer_arm(state->patience, clock_now() + PATIENCE_FOR_IDS);
    return -EINPROGRESS;
}

int state_save_first(struct state *state, struct edit *edits, size_t count, usec_t now,
                     struct save_waiter waiter, struct problem *problem)
{
    bool needs_ids = count > 0 && needs_more_ids(state, edits);
    /* A message that overtook another would take the id under which that is being saved. */
    bool must_follow = state->waiter.on_saved && count > 0 && edits->section == SECTION_MESSAGES &&
                       state->section == SECTION_MESSAGES;

    if (must_follow)
        return -EINPROGRESS;
    if (state->save_interval > 0 && !needs_ids)
        return 0;
    int changes_stored = edits_check(state->content, edits, count, now, problem);
    if (changes_stored < 0 || !(changes_stored || needs_ids))
        return changes_stored;
    return state->waiter.on_saved
               ? -EINPROGRESS
               : save_edits(state, edits, count, changes_stored, waiter, problem);
}

static void state_free(struct state *state)
{
    sd_event_source_disable_unref(state->timer);
    sd_event_source_disable_unref(state->patience);
    saver_clear(&state->saver);
    snapshot_free(state->queued);
    free(state);
}

int state_open(struct state **state, sd_event *loop, struct content *content, const char *path,
               usec_t save_interval)
{
    struct state *fresh = malloc(sizeof *fresh);

    if (!fresh)
        return -ENOMEM;
    *fresh = (struct state){content,
                            {loop, file_follow_links(path), .on_saved = on_saved, .context = fresh},
                            .save_interval = save_interval};

    int r = fresh->saver.path ? timer_new(loop, &fresh->timer, on_timer, fresh) : -ENOMEM;
    if (r >= 0)
        r = timer_new(loop, &fresh->patience, on_patience_over, fresh);
    if (r < 0) {
        state_free(fresh);
        return r;
    }
    /* Before the load, which may already change what is stored. */
    *state = fresh;
    r = load_state_file(content, fresh->saver.path);
    if (r < 0) {
        state_free(TAKE_PTR(*state));
        return r;
    }
    fresh->saver.spares_file = r == LOAD_BLOCKED;
    fresh->first_id = fresh->last_id_set_aside = messages_last_id(content);
    if (r == LOAD_PART)
        state_note_change(fresh);
    return 0;
}

static bool finish_saves(struct state *state)
{
    while (saver_is_busy(&state->saver)) {
        if (!saver_wait(&state->saver)) {
            log_error("gave up waiting for %s to be saved", state->saver.path);
            return false;
        }
    }
    return true;
}

void state_close(struct state *state)
{
    if (!state)
        return;
    if (finish_saves(state)) {
        /* After a clean stop the ids go on with no gap. */
        bool has_spare_ids = TAKE(state->last_id_set_aside, 0) > messages_last_id(state->content);

        /* With a ttl running, a fresh stamp matters if the clock was set since the last one. */
        if (state->is_dirty || has_spare_ids || snapshot_has_ttl(state->content))
            start_save(state, take_snapshot(state, NULL, 0));
        finish_saves(state);
    }
    state_free(state);
}

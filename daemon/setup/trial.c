#include "setup/trial.h"

#define DEADLINE (10 * USEC_PER_SEC)
#define POLL_INTERVAL (5 * USEC_PER_MSEC)

int trial_start(struct trial *trial, const struct draft *draft, struct problem *problem)
{
    trial_end(trial);

    int r = draft_to_settings(draft, &trial->settings, problem);
    if (r < 0)
        return r;
    r = sd_event_new(&trial->loop);
    if (r < 0)
        return problem_set(problem, -r, NULL, "cannot make an event loop: %s", strerror(-r));
    r = panel_open(&trial->panel, trial->loop, &trial->settings->display, problem);
    return r < 0 ? r : panel_start(trial->panel, problem);
}

void trial_end(struct trial *trial)
{
    if (trial->panel)
        panel_close(TAKE_PTR(trial->panel));
    sd_event_unref(TAKE_PTR(trial->loop));
    settings_free(TAKE_PTR(trial->settings));
}

struct panel_status trial_status(const struct trial *trial)
{
    struct panel_status status;

    panel_get_status(trial->panel, &status);
    return status;
}

void trial_await_contact(struct trial *trial)
{
    struct panel_status first = trial_status(trial), now = first;
    usec_t deadline = clock_now() + DEADLINE;

    while (now.health == PANEL_GONE && streq(now.reason, first.reason) && clock_now() < deadline) {
        sd_event_run(trial->loop, POLL_INTERVAL);
        now = trial_status(trial);
    }
}

/* A panel that is gone takes the image, but counts no latency. */
static bool is_drawn(const struct trial *trial, const struct panel_counters *before)
{
    struct panel_status now = trial_status(trial);

    return now.health == PANEL_GONE ? now.counters.frames != before->frames
                                    : now.counters.latency_count != before->latency_count;
}

void trial_show(struct trial *trial, void (*draw)(struct image *image))
{
    struct panel_status before = trial_status(trial);
    usec_t start = clock_now();
    struct image image;

    image_blank(&image, before.size);
    draw(&image);
    panel_show(trial->panel, &image, start);
    while (!is_drawn(trial, &before.counters) && clock_now() < start + DEADLINE)
        sd_event_run(trial->loop, POLL_INTERVAL);
}

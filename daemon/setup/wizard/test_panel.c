#include "setup/wizard/test_panel.h"

#define DEADLINE (10 * USEC_PER_SEC)
#define POLL_INTERVAL (5 * USEC_PER_MSEC)

int test_panel_start(struct test_panel *test, const struct draft *draft, struct problem *problem)
{
    test_panel_end(test);

    int r = draft_to_settings(draft, &test->settings, problem);
    if (r < 0)
        return r;
    r = sd_event_new(&test->loop);
    if (r < 0)
        return problem_set(problem, -r, NULL, "cannot make an event loop: %s", strerror(-r));
    r = panel_open(&test->panel, test->loop, &test->settings->display, problem);
    return r < 0 ? r : panel_start(test->panel, problem);
}

void test_panel_end(struct test_panel *test)
{
    if (test->panel)
        panel_close(TAKE_PTR(test->panel));
    sd_event_unref(TAKE_PTR(test->loop));
    settings_free(TAKE_PTR(test->settings));
}

struct panel_status test_panel_status(const struct test_panel *test)
{
    struct panel_status status;

    panel_get_status(test->panel, &status);
    return status;
}

void test_panel_await_contact(struct test_panel *test)
{
    struct panel_status first = test_panel_status(test), now = first;
    usec_t deadline = clock_now() + DEADLINE;

    while (now.health == PANEL_GONE && streq(now.reason, first.reason) && clock_now() < deadline) {
        sd_event_run(test->loop, POLL_INTERVAL);
        now = test_panel_status(test);
    }
}

/* A panel that is gone counts the frame, but never a latency. */
static bool is_drawn(const struct test_panel *test, const struct panel_counters *before)
{
    struct panel_status now = test_panel_status(test);

    return now.health == PANEL_GONE ? now.counters.frames != before->frames
                                    : now.counters.latency_count != before->latency_count;
}

void test_panel_show(struct test_panel *test, void (*draw)(struct image *image))
{
    struct panel_status before = test_panel_status(test);
    usec_t start = clock_now();
    struct image image;

    image_blank(&image, before.size);
    draw(&image);
    panel_show(test->panel, &image, start);
    while (!is_drawn(test, &before.counters) && clock_now() < start + DEADLINE)
        sd_event_run(test->loop, POLL_INTERVAL);
}

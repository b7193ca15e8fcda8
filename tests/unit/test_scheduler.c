/* The invariants of content/schedule/scheduler.h, under seeded random operations in model time. */
#include <stdio.h>

#include "content/messages.h"
#include "content/schedule/navigation.h"
#include "content/store.h"
#include "support/random.h"
#include "support/timeline.h"
#include "support/unit.h"

enum { SEEDS = 40, OPERATIONS = 400, GUESTS = 6, MOST_LOOKS = 4096 };

/* No operation changes these. Their rows start with a capital, and all others do not. */
static const char steady_pages[] =
    "[{'name': 'one', 'text': 'ONE', 'duration': 2},"
    " {'name': 'tall', 'text': 'T1\\nT2\\nT3\\nT4\\nT5\\nT6', 'duration': 1.5},"
    " {'name': 'long', 'text': 'ABCDEFGHIJKLMNOPQRSTUVWXYZ\\n\\nLAST', 'scroll_ms': 300},"
    " {'name': 'short', 'text': 'SHORT', 'duration': 0.3}]";
static const char *const priorities[] = {"low", "normal", "high"};
#define GUEST_DURATION SECONDS(2)

struct run {
    struct timeline timeline;
    struct random random;
    bool steers; /* steps, pauses, and lets guests and sticky messages stay */

    struct look {
        char row[FRAME_MAX_COLS + 1];
        usec_t time;
    } looks[MOST_LOOKS]; /* at the steady pages, with all else cut out */
    size_t look_count;

    usec_t owed[GUESTS];     /* how long each may still show for having been asked for */
    char paused_on[16];      /* or empty */
    bool came_since[GUESTS]; /* that pause */

    struct page *menu;
    bool menu_is_open;
    unsigned covers_seen, holds_seen;
};

static unsigned below(struct run *run, unsigned limit)
{
    return random_below(&run->random, limit);
}

static const struct scheduler *scheduler_of(const struct run *run)
{
    return content_scheduler(run->timeline.content);
}

static struct page *guest_page(const struct run *run, unsigned guest)
{
    return page_list_find(content_pages(run->timeline.content), (char[]){'g', '0' + guest, '\0'});
}

static int top_priority(const struct run *run)
{
    const struct page_list *pages = content_pages(run->timeline.content);
    int top = -1;

    for (size_t i = 0; i < pages->count; i++)
        if (!pages->items[i]->def->hidden)
            top = MAX(top, (int)pages->items[i]->def->priority);
    return top;
}

/* Invariants 3 and 4. */
static void check_right_to_glass(struct run *run, const struct page *shown, usec_t time)
{
    const struct page *message = messages_first(run->timeline.content);
    bool is_guest = shown->name[0] == 'g';

    if (shown == message)
        return;
    assert_true(shown->def->kind != PAGE_MESSAGE && (!message || message->def->sticky));
    bool rotates = !shown->def->hidden && (int)shown->def->priority == top_priority(run);
    bool is_held = scheduler_is_paused(scheduler_of(run)) && !message;
    bool outranks = !message || top_priority(run) > (int)message->def->priority;
    if (!is_guest || is_held || (rotates && outranks))
        return;

    /* A pause may have kept it, and it then takes the pages' turn against the message. */
    usec_t *owed = &run->owed[shown->name[1] - '0'];
    if (outranks && scheduler_is_paused(scheduler_of(run)))
        return;
    assert_true(*owed >= time);
    *owed -= time;
}

static bool has_announcement(const struct run *run)
{
    for (unsigned guest = 0; guest < GUESTS; guest++)
        if (guest_page(run, guest) &&
            guest_page(run, guest)->sched.interruption == INTERRUPTION_ANNOUNCED)
            return true;
    return false;
}

/* Invariant 7, in place of 3 to 5. */
static void check_open_menu(struct run *run, const struct page *shown, usec_t time)
{
    const struct page *message = messages_first(run->timeline.content);
    bool has_high_message = message && message->def->priority == PRIORITY_HIGH;

    assert_int_equal(shown != run->menu, has_high_message || has_announcement(run));
    assert_int_equal(shown != run->menu, scheduler_covers_menus(scheduler_of(run)));
    if (shown == run->menu)
        return;
    run->covers_seen++;
    if (has_high_message && shown == message)
        return;
    assert_int_equal(shown->sched.interruption, INTERRUPTION_ANNOUNCED);
    assert_true(!has_high_message || message->def->sticky);

    usec_t *owed = &run->owed[shown->name[1] - '0'];
    if (shown->def->priority == PRIORITY_HIGH && !has_high_message) {
        *owed = GUEST_DURATION;
        run->holds_seen++;
        return;
    }
    assert_true(*owed >= time);
    *owed -= time;
}

/* Invariant 5. */
static void check_pause(const struct run *run, const struct page *shown)
{
    for (unsigned guest = 0; guest < GUESTS; guest++)
        if (run->came_since[guest] && guest_page(run, guest))
            return;
    if (page_list_find(content_pages(run->timeline.content), run->paused_on) &&
        !messages_first(run->timeline.content) &&
        shown->sched.interruption != INTERRUPTION_ANNOUNCED)
        assert_string_equal(shown->name, run->paused_on);
}

static void note_look(struct run *run, const char *row, usec_t time)
{
    struct look *last = &run->looks[MAX(run->look_count, 1) - 1];

    if (row[0] >= 'a' || time == 0 || run->look_count == MOST_LOOKS)
        return;
    if (run->look_count == 0 || !streq(last->row, row)) {
        last = &run->looks[run->look_count++];
        snprintf(last->row, sizeof last->row, "%s", row);
    }
    last->time += time;
}

static void watch(struct run *run, usec_t time)
{
    struct timeline *timeline = &run->timeline;

    timeline_wait(timeline, 0);
    for (usec_t end = timeline->now + time; timeline->now < end;) {
        const struct page *shown = scheduler_on_glass(scheduler_of(run));
        usec_t stretch = MIN(timeline->next_change, end) - timeline->now;

        if (run->menu_is_open) {
            check_open_menu(run, shown, stretch);
        } else {
            check_right_to_glass(run, shown, stretch);
            check_pause(run, shown);
        }
        note_look(run, timeline_row(timeline), stretch);
        timeline_wait(timeline, stretch);
    }
}

static void send_guest(struct run *run, unsigned guest)
{
    char json[160];

    snprintf(json, sizeof json,
             "{'name': 'g%u', 'text': 'guest', 'duration': 2, 'priority': '%s', 'hidden': %s, "
             "'ttl': %u}",
             guest, priorities[below(run, 8) ? below(run, 2) : 2], below(run, 5) ? "false" : "true",
             1 + below(run, run->steers ? 60 : 6));
    timeline_put(&run->timeline, json);
    run->came_since[guest] = true;
    if (streq(run->paused_on, guest_page(run, guest)->name))
        run->paused_on[0] = '\0';
}

static void send_message(struct run *run)
{
    char json[160];

    snprintf(json, sizeof json,
             "{'text': 'message%s', 'duration': 0.%u, 'priority': '%s', 'sticky': %s, 'ttl': %u, "
             "'key': 'k%u'}",
             below(run, 4) ? "" : "\\n\\nmore", 1 + below(run, 9), priorities[below(run, 3)],
             below(run, 4) ? "false" : "true", 1 + below(run, run->steers ? 30 : 5), below(run, 9));
    timeline_message(&run->timeline, json);
}

/* After steering, the pause is on whatever page is then current. */
static void note_steering(struct run *run)
{
    const struct page *page = scheduler_current_page(scheduler_of(run));
    bool stays = scheduler_is_paused(scheduler_of(run)) &&
                 page->sched.interruption != INTERRUPTION_ANNOUNCED;

    snprintf(run->paused_on, sizeof run->paused_on, "%.15s", stays ? page->name : "");
    memset(run->came_since, 0, sizeof run->came_since);
}

static void ask_for(struct run *run, unsigned guest)
{
    struct page *page = guest_page(run, guest);

    if (!page)
        return;
    run->owed[guest] = GUEST_DURATION;
    if (below(run, 2)) {
        scheduler_ask(run->timeline.content->scheduler, page);
        note_steering(run);
    } else {
        scheduler_announce(run->timeline.content->scheduler, page);
        if (streq(run->paused_on, page->name))
            run->paused_on[0] = '\0';
    }
}

static void steer(struct run *run)
{
    struct content *content = run->timeline.content;
    unsigned choice = below(run, 5);

    if (choice == 0)
        timeline_remove(&run->timeline, SECTION_MESSAGES, NULL);
    else if (choice < 3)
        navigation_pause(content, choice == 1);
    else
        navigation_step(content, choice == 3 ? STEP_NEXT : STEP_PREVIOUS);
    if (choice == 0)
        return;
    note_steering(run);
    /* A step asks for a page, and the end of a pause leaves one the rest of its turn. */
    for (unsigned guest = 0; guest < GUESTS; guest++)
        if (guest_page(run, guest) &&
            guest_page(run, guest)->sched.interruption >= INTERRUPTION_ASKED)
            run->owed[guest] = GUEST_DURATION;
}

static void set_menu(struct run *run, bool is_open)
{
    run->menu_is_open = is_open;
    navigation_set_menu(run->timeline.content, is_open ? run->menu : NULL);
}

static void operate(struct run *run)
{
    unsigned guest = below(run, GUESTS), choice = below(run, run->steers ? 8 : 6);

    if (below(run, run->menu_is_open ? 3 : 20) == 0)
        set_menu(run, !run->menu_is_open || below(run, 4) == 0);
    if (run->menu_is_open && below(run, 2))
        ask_for(run, below(run, GUESTS));
    if (choice < 2)
        send_guest(run, guest);
    else if (choice == 2)
        send_message(run);
    else if (choice == 3)
        ask_for(run, guest);
    else if (choice == 4)
        timeline_load(&run->timeline, steady_pages);
    else if (choice == 5 && guest_page(run, guest))
        timeline_remove(&run->timeline, SECTION_PAGES, (char[]){'g', '0' + guest, '\0'});
    else if (choice > 5)
        steer(run);
}

static usec_t paint_menu(UNUSED void *context, UNUSED usec_t elapsed, struct frame *frame)
{
    frame->cells[0][0].character = 'm';
    return USEC_NEVER;
}

static void ignore_visibility(UNUSED void *context, UNUSED bool visible)
{
}

static struct page *menu_new(void)
{
    static const struct page_painter painter = {paint_menu, ignore_visibility};
    struct page_def *def = page_def_new(PAGE_FROM_CLIENT);

    def->layout.duration = USEC_NEVER;
    struct page *menu = page_new(def);

    menu->painter = &painter;
    return menu;
}

static struct run *run_new(unsigned seed, bool steers, unsigned operations)
{
    struct run *run = calloc(1, sizeof *run);

    assert_non_null(run);
    run->random = (struct random){seed};
    run->steers = steers;
    run->menu = menu_new();
    timeline_init(&run->timeline);
    timeline_load(&run->timeline, steady_pages);
    while (operations-- > 0) {
        operate(run);
        watch(run, below(run, 3) ? below(run, 3000) * USEC_PER_MSEC : 0);
    }
    set_menu(run, false);
    return run;
}

static void run_free(struct run *run)
{
    timeline_clear(&run->timeline);
    page_free(run->menu);
    free(run);
}
DEFINE_CLEANUP(struct run *, run_free)

/* Invariants 1 and 2: with the interruptions cut out, each frame comes when it would have. */
TEST(interruptions_take_nothing_from_the_rotation)
{
    CLEANUP(run_freep) struct run *calm = run_new(1, false, 0);

    watch(calm, SECONDS(OPERATIONS * 3));
    for (unsigned seed = 1; seed <= SEEDS; seed++) {
        CLEANUP(run_freep) struct run *run = run_new(seed, false, OPERATIONS);

        assert_true(run->look_count > 100); /* some three rounds */
        for (size_t i = 0; i + 1 < run->look_count; i++) {
            assert_string_equal(run->looks[i].row, calm->looks[i].row);
            assert_int_equal(run->looks[i].time, calm->looks[i].time);
        }
    }
}

static bool has_seen(const struct run *run, const char *row, usec_t time)
{
    for (size_t i = 0; i < run->look_count; i++)
        if (streq(run->looks[i].row, row) && run->looks[i].time >= time)
            return true;
    return false;
}

/* Invariants 3 to 5 and 7 hold all along, 1 once the steering has stopped, and 6 when all is still.
 */
TEST(no_steering_breaks_a_rule_or_leaves_the_rotation_stuck)
{
    unsigned covers_seen = 0, holds_seen = 0;

    for (unsigned seed = 1; seed <= SEEDS; seed++) {
        CLEANUP(run_freep) struct run *run = run_new(seed, true, OPERATIONS);

        navigation_pause(run->timeline.content, false);
        note_steering(run);
        for (unsigned guest = 0; guest < GUESTS; guest++)
            run->owed[guest] = GUEST_DURATION;
        watch(run, SECONDS(61));
        memset(run->looks, 0, sizeof run->looks);
        run->look_count = 0;
        watch(run, SECONDS(60));
        assert_true(has_seen(run, "ONE", SECONDS(2)) && has_seen(run, "T5", SECONDS(1.5)));
        assert_true(has_seen(run, "KLMNOPQRSTUVWXYZ", SECONDS(0.3)));
        assert_true(has_seen(run, "LAST", SECONDS(5)) && has_seen(run, "SHORT", SECONDS(0.3)));

        timeline_load(&run->timeline, "[{'name': 'one', 'text': 'ONE'}]");
        assert_true(run->timeline.next_change == USEC_NEVER);
        covers_seen += run->covers_seen;
        holds_seen += run->holds_seen;
    }
    assert_true(covers_seen > 100 && holds_seen > 10);
}

/* Invariants 6 and 7. */
TEST(a_high_announcement_stays_over_a_menu_and_neither_wakes_anything)
{
    CLEANUP(run_freep) struct run *run = run_new(1, false, 0);
    struct timeline *timeline = &run->timeline;

    timeline_put(timeline, "{'name': 'g0', 'text': 'warning', 'duration': 2}");
    set_menu(run, true);
    timeline_put(timeline, "{'name': 'g1', 'text': 'fire', 'priority': 'high', 'duration': 2}");
    assert_sees(timeline, 60, "m");
    assert_true(timeline->next_change == USEC_NEVER);
    scheduler_announce(timeline->content->scheduler, guest_page(run, 0));
    assert_sees(timeline, 60, "warning m");
    scheduler_announce(timeline->content->scheduler, guest_page(run, 1));
    assert_sees(timeline, 60, "fire");
    assert_true(timeline->next_change == USEC_NEVER);
    scheduler_announce(timeline->content->scheduler, guest_page(run, 0));
    assert_sees(timeline, 60, "warning fire");
    navigation_step(timeline->content, STEP_NEXT);
    assert_sees(timeline, 60, "m");
    set_menu(run, false);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(interruptions_take_nothing_from_the_rotation),
        cmocka_unit_test(no_steering_breaks_a_rule_or_leaves_the_rotation_stuck),
        cmocka_unit_test(a_high_announcement_stays_over_a_menu_and_neither_wakes_anything),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

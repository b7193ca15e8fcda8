#include "render/template.h"
#include "support/unit.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/timerfd.h>

#include "support/values_rig.h"
#include "values/builtin/kernel_file.h"

#define PATIENCE (30 * USEC_PER_SEC)

static void count_row(struct values *values, const char *text,
                      void (*count)(struct values *values, const struct template *row))
{
    CLEANUP(template_freep) struct template *row = NULL;
    struct problem problem;

    assert_int_equal(template_parse(&row, text, &problem), 0);
    count(values, row);
}

#define retain(values, text) count_row(values, text, values_retain_row)
#define release(values, text) count_row(values, text, values_release_row)

static struct value show(struct rig *rig, const char *name)
{
    values_begin_frame(rig->values, clock_now());
    struct value value = values_get(rig->values, name);
    rig->due = values_end_frame(rig->values);
    return value;
}

static void settle(struct rig *rig)
{
    while (sd_event_run(rig->loop, 0) > 0)
        continue;
}

#define RUN_UNTIL(rig, condition)                                                                  \
    for (usec_t deadline = clock_now() + PATIENCE; !(condition); sd_event_run((rig)->loop, 10000)) \
    assert_true(clock_now() < deadline)

static bool shows(struct rig *rig, const char *name, const char *expected)
{
    const char *text = show(rig, name).text;

    return text && expected ? streq(text, expected) : text == expected;
}

static void set(struct rig *rig, const char *name, json_t *value)
{
    assert_int_equal(values_set_variable(rig->values, name, value), 0);
    json_decref(value);
}

/* Runs `line` as the source "s". */
static void run_command(struct rig *rig, char *line, usec_t timeout)
{
    struct source_settings source = {"s", line, .interval = 10000, .timeout = timeout};

    assert_int_equal(values_set_sources(rig->values, &source, 1), 0);
    retain(rig->values, "{s}");
}

TEST(a_page_of_name_and_address_asks_for_no_wake_up)
{
    RIG(rig);

    assert_non_null(show(&rig, "hostname").text);
    assert_true(rig.due == USEC_NEVER);
    assert_true(shows(&rig, "ip:lo", "127.0.0.1"));
    assert_true(rig.due == USEC_NEVER);
    settle(&rig);
    assert_int_equal(rig.changes, 0);
}

TEST(every_figure_of_the_kernel_gets_a_value)
{
    static const char *const names[] = {"time", "date", "uptime", "load",  "cpu",
                                        "mem",  "disk", "disk:/", "rx:lo", "tx:lo"};
    RIG(rig);

    for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
        RUN_UNTIL(&rig, show(&rig, names[i]).text);
        assert_in_range(strlen(show(&rig, names[i]).text), 1, 8);
        assert_true(rig.due != USEC_NEVER);
    }
    assert_null(show(&rig, "rx:no-such-thing").text);
    assert_null(show(&rig, "memory").text);
}

TEST(a_figure_on_the_glass_is_read_again_at_its_period)
{
    static const struct {
        const char *name;
        usec_t seconds;
    } cases[] = {{"uptime", 60}, {"load", 6},  {"cpu", 2},  {"mem_free", 6}, {"disk_used", 30},
                 {"temp", 6},    {"rx:lo", 2}, {"wifi", 6}, {"raid", 6},     {"sensor:a:fan1", 6}};

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        RIG(rig);
        usec_t period = cases[i].seconds * USEC_PER_SEC;

        /* The first sample of a difference is followed by one out of step. */
        RUN_UNTIL(&rig, (show(&rig, cases[i].name), rig.due % period == 0));
        assert_true(rig.due <= clock_now() + period + USEC_PER_SEC);
    }
}

/* The timer that the kernel cancels when the wall clock is set, or -1. */
static int find_clock_watch(void)
{
    for (int fd = 0; fd < 256; fd++) {
        AUTO_FREE char *info = kernel_read("/proc/self/fdinfo/%d", fd);
        if (info && strstr(info, "clockid: 0\n") && strstr(info, "settime flags: 03\n"))
            return fd;
    }
    return -1;
}

/* A test must not set the machine's clock, so this wakes the same timer by letting it expire. */
static void pretend_the_clock_is_set(void)
{
    const struct itimerspec past = {.it_value.tv_nsec = 1};

    assert_int_equal(timerfd_settime(find_clock_watch(),
                                     TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &past, NULL),
                     0);
}

TEST(a_clock_that_is_set_is_shown_at_once_and_watched_only_while_it_shows)
{
    RIG(rig);

    assert_int_equal(find_clock_watch(), -1);
    show(&rig, "date");
    pretend_the_clock_is_set();
    RUN_UNTIL(&rig, rig.changes > 0);

    show(&rig, "hostname");
    rig.changes = 0;
    pretend_the_clock_is_set();
    RUN_UNTIL(&rig, find_clock_watch() == -1);
    settle(&rig);
    assert_int_equal(rig.changes, 0);
}

static size_t count_descriptors(void)
{
    CLEANUP(globfree) glob_t found = kernel_list("/proc/self/fd/*");

    return found.gl_pathc;
}

TEST(a_watched_figure_that_nothing_uses_any_more_is_not_read_at_its_next_event)
{
    RIG(rig);

    /* The watch on the name's file begins with an event. */
    show(&rig, "hostname");
    show(&rig, "nothing");
    size_t while_watching = count_descriptors();
    settle(&rig);
    assert_int_equal(count_descriptors(), while_watching - 1);
    assert_non_null(show(&rig, "hostname").text);
    assert_int_equal(count_descriptors(), while_watching);
}

TEST(only_a_variable_on_the_glass_causes_a_new_frame)
{
    RIG(rig);

    assert_true(shows(&rig, "a", NULL));
    set(&rig, "b", json_integer(1));
    settle(&rig);
    assert_int_equal(rig.changes, 0);
    set(&rig, "a", json_real(21.3));
    RUN_UNTIL(&rig, rig.changes == 1);
    assert_true(shows(&rig, "a", "21.3"));
}

TEST(a_variable_hides_a_figure_until_it_is_removed)
{
    RIG(rig);

    set(&rig, "cpu", json_string("140%"));
    assert_true(shows(&rig, "cpu", "140%"));
    assert_float_equal(show(&rig, "cpu").percent, 100, 0);
    set(&rig, "cpu", NULL);
    assert_false(shows(&rig, "cpu", "140%"));
}

TEST(a_variable_is_a_scalar_and_no_source)
{
    json_auto_t *list = json_array();
    struct problem problem;
    RIG(rig);

    run_command(&rig, "true", PATIENCE);
    assert_int_equal(values_check_variable(rig.values, "a", json_true(), &problem), 0);
    assert_int_equal(values_check_variable(rig.values, "a", list, &problem), -EINVAL);
    assert_int_equal(values_check_variable(rig.values, "a b", json_true(), &problem), -EINVAL);
    assert_int_equal(values_check_variable(rig.values, "s", json_true(), &problem), -EPERM);
}

TEST(history_is_kept_while_a_sparkline_names_the_value)
{
    RIG(rig);

    set(&rig, "v", json_integer(0));
    retain(rig.values, "{spark:v}");
    assert_int_equal(show(&rig, "v").history_count, 1);
    for (int i = 1; i <= 50; i++)
        set(&rig, "v", json_integer(i));
    retain(rig.values, "{spark:v} {v}");
    release(rig.values, "{spark:v}");
    struct value value = show(&rig, "v");
    assert_int_equal(value.history_count, 40);
    assert_true(value.history[0] == 11 && value.history[39] == 50);
    release(rig.values, "{spark:v} {v}");
    assert_int_equal(show(&rig, "v").history_count, 0);
}

TEST(a_figures_history_grows_while_its_page_is_not_showing)
{
    RIG(rig);

    retain(rig.values, "{spark:mem}");
    assert_int_equal(sd_event_run(rig.loop, PATIENCE), 1);
    set(&rig, "mem", json_string("hidden, so that looking takes no sample"));
    assert_int_equal(show(&rig, "mem").history_count, 1);
}

TEST(a_command_runs_only_while_a_row_names_it)
{
    struct source_settings source = {"s", "echo hi", .interval = PATIENCE, .timeout = PATIENCE};
    RIG(rig);

    values_set_sources(rig.values, &source, 1);
    assert_int_equal(sd_event_run(rig.loop, 0), 0);
    retain(rig.values, "{bar:s}");
    RUN_UNTIL(&rig, shows(&rig, "s", "hi"));
    values_set_sources(rig.values, &source, 1);
    assert_true(shows(&rig, "s", "hi"));
    source.command = "echo new";
    values_set_sources(rig.values, &source, 1);
    RUN_UNTIL(&rig, shows(&rig, "s", "new"));
}

TEST(a_command_starts_with_no_blocked_signal_and_no_descriptor_of_ours)
{
    AUTO_CLOSE int inherited = fcntl(STDERR_FILENO, F_DUPFD, 77);
    sigset_t signals;
    RIG(rig);

    sigemptyset(&signals);
    sigaddset(&signals, SIGUSR1);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    assert_int_equal(inherited, 77);
    run_command(&rig, "test ! -e /proc/$$/fd/77 && exec grep SigBlk /proc/self/status", PATIENCE);
    RUN_UNTIL(&rig, shows(&rig, "s", "SigBlk:\t0000000000000000"));
}

TEST(a_command_that_leaves_a_child_behind_still_ends)
{
    RIG(rig);

    run_command(&rig, "sleep 600 & echo done", 2 * PATIENCE);
    RUN_UNTIL(&rig, shows(&rig, "s", "done"));
}

static void assert_value_is_lost_by(char *line, usec_t timeout)
{
    struct problem problem;
    RIG(rig);

    run_command(&rig, line, timeout);
    assert_int_equal(values_feed(rig.values, "s", "old", 3, &problem), 0);
    RUN_UNTIL(&rig, shows(&rig, "s", NULL));
}

TEST(a_command_that_fails_hangs_or_floods_has_no_value)
{
    assert_value_is_lost_by("echo 1; exit 3", 2 * PATIENCE);
    assert_value_is_lost_by("echo 1; sleep 600", 20000);
    assert_value_is_lost_by("yes", 2 * PATIENCE);
}

TEST(a_fifo_is_no_source)
{
    char folder[] = "/tmp/lcdd-test-XXXXXX", path[64];
    struct source_settings source = {"s", .file = path, .interval = 1, .timeout = 2 * PATIENCE};
    struct problem problem;
    RIG(rig);

    snprintf(path, sizeof path, "%s/fifo", mkdtemp(folder));
    assert_int_equal(mkfifo(path, 0600), 0);
    values_set_sources(rig.values, &source, 1);
    values_feed(rig.values, "s", "old", 3, &problem);
    retain(rig.values, "{s}");
    RUN_UNTIL(&rig, shows(&rig, "s", NULL));
    unlink(path);
    rmdir(folder);
}

TEST(a_topic_that_falls_silent_loses_its_value)
{
    struct source_settings source = {"s", .topic = "t", .field = "c", .timeout = 1000};
    struct problem problem;
    RIG(rig);

    values_set_sources(rig.values, &source, 1);
    assert_int_equal(values_feed(rig.values, "s", "{\"c\":5}", 7, &problem), 0);
    assert_true(shows(&rig, "s", "5"));
    RUN_UNTIL(&rig, shows(&rig, "s", NULL));
}

TEST(a_command_has_its_status_although_lcdd_inherited_sigchld_as_ignored)
{
    RIG(rig);

    signal(SIGCHLD, SIG_IGN);
    run_command(&rig, "echo hi", 2 * PATIENCE);
    RUN_UNTIL(&rig, shows(&rig, "s", "hi"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_page_of_name_and_address_asks_for_no_wake_up),
        cmocka_unit_test(every_figure_of_the_kernel_gets_a_value),
        cmocka_unit_test(a_figure_on_the_glass_is_read_again_at_its_period),
        cmocka_unit_test(a_clock_that_is_set_is_shown_at_once_and_watched_only_while_it_shows),
        cmocka_unit_test(a_watched_figure_that_nothing_uses_any_more_is_not_read_at_its_next_event),
        cmocka_unit_test(only_a_variable_on_the_glass_causes_a_new_frame),
        cmocka_unit_test(a_variable_hides_a_figure_until_it_is_removed),
        cmocka_unit_test(a_variable_is_a_scalar_and_no_source),
        cmocka_unit_test(history_is_kept_while_a_sparkline_names_the_value),
        cmocka_unit_test(a_figures_history_grows_while_its_page_is_not_showing),
        cmocka_unit_test(a_command_runs_only_while_a_row_names_it),
        cmocka_unit_test(a_command_starts_with_no_blocked_signal_and_no_descriptor_of_ours),
        cmocka_unit_test(a_command_that_leaves_a_child_behind_still_ends),
        cmocka_unit_test(a_command_that_fails_hangs_or_floods_has_no_value),
        cmocka_unit_test(a_fifo_is_no_source),
        cmocka_unit_test(a_topic_that_falls_silent_loses_its_value),
        cmocka_unit_test(a_command_has_its_status_although_lcdd_inherited_sigchld_as_ignored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include <stdio.h>

#include "base/macro.h"
#include "support/unit.h"
#include "values/values.h"

enum { COUNT = 1000 };

struct crowd {
    sd_event *loop;
    struct values *values;
    struct watcher watchers[COUNT];
    unsigned heard[COUNT];
};

static void count_call(void *heard)
{
    ++*(unsigned *)heard;
}

/* Each watches a variable of its own, and the first ten also "shared". */
static int gather(void **state)
{
    struct crowd *crowd = *state = calloc(1, sizeof *crowd);

    assert_non_null(crowd);
    assert_true(sd_event_new(&crowd->loop) >= 0);
    assert_int_equal(values_new(&crowd->values, crowd->loop, NULL, NULL), 0);
    for (unsigned i = 0; i < COUNT; i++) {
        char name[16];

        snprintf(name, sizeof name, "v%u", i);
        crowd->watchers[i] = (struct watcher){count_call, .context = &crowd->heard[i]};
        assert_int_equal(values_watch(crowd->values, &crowd->watchers[i], name), 0);
        if (i < 10)
            assert_int_equal(values_watch(crowd->values, &crowd->watchers[i], "shared"), 0);
    }
    return 0;
}

static int disperse(void **state)
{
    struct crowd *crowd = *state;

    for (unsigned i = 0; i < COUNT; i++)
        values_unwatch(crowd->values, &crowd->watchers[i]);
    values_free(crowd->values);
    sd_event_unref(crowd->loop);
    free(crowd);
    return 0;
}

static void set(struct crowd *crowd, const char *name, json_int_t number)
{
    json_auto_t *value = json_integer(number);

    assert_int_equal(values_set_variable(crowd->values, name, value), 0);
}

/* Runs the loop until it rests, and returns how many calls there have been in all. */
static unsigned settle(struct crowd *crowd)
{
    unsigned calls = 0;

    while (sd_event_run(crowd->loop, 0) > 0)
        continue;
    for (unsigned i = 0; i < COUNT; i++)
        calls += crowd->heard[i];
    return calls;
}

static void a_write_reaches_only_those_who_name_it_and_each_once(void **state)
{
    struct crowd *crowd = *state;

    set(crowd, "other", 1);
    assert_int_equal(settle(crowd), 0);
    set(crowd, "v500", 1);
    assert_int_equal(settle(crowd), 1);
    assert_int_equal(crowd->heard[500], 1);
    set(crowd, "v500", 1);
    assert_int_equal(settle(crowd), 1);
    set(crowd, "v3", 1);
    set(crowd, "shared", 1);
    assert_int_equal(settle(crowd), 11);
}

static void one_who_has_left_is_not_told_of_an_earlier_write(void **state)
{
    struct crowd *crowd = *state;

    set(crowd, "shared", 1);
    values_unwatch(crowd->values, &crowd->watchers[4]);
    assert_int_equal(settle(crowd), 9);
    assert_int_equal(crowd->heard[4], 0);
}

static void count_call_slowly(void *heard)
{
    usleep(25000);
    count_call(heard);
}

static void slow_watchers_let_the_loop_go_on_between_them(void **state)
{
    struct crowd *crowd = *state;

    crowd->watchers[1].on_change = crowd->watchers[2].on_change = count_call_slowly;
    set(crowd, "v1", 1);
    set(crowd, "v2", 1);
    values_run_watchers(crowd->values);
    assert_int_equal(crowd->heard[1] + crowd->heard[2], 1);
    assert_int_equal(settle(crowd), 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_write_reaches_only_those_who_name_it_and_each_once,
                                        gather, disperse),
        cmocka_unit_test_setup_teardown(one_who_has_left_is_not_told_of_an_earlier_write, gather,
                                        disperse),
        cmocka_unit_test_setup_teardown(slow_watchers_let_the_loop_go_on_between_them, gather,
                                        disperse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

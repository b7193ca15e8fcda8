#include "lcdproc/pace.h"
#include "support/unit.h"

#define START (1000 * USEC_PER_SEC)

/* A client that sends again `pause` after each reply. Returns the time after its round trips. */
static usec_t run_client(struct pace *pace, usec_t now, unsigned round_trips, usec_t pause)
{
    while (round_trips-- > 0) {
        usec_t next_read = pace_count(pace, now);
        now = MAX(now + pause, next_read);
    }
    return now;
}

TEST(a_burst_of_500_is_not_held_back_and_then_35_come_a_second)
{
    struct pace pace = {0};

    assert_int_equal(run_client(&pace, START, 499, 0), START);
    assert_in_range(run_client(&pace, START, 350, 0) - START, 9990000, 10010000);
}

TEST(a_client_below_the_pace_never_waits)
{
    struct pace pace = {0};

    assert_int_equal(run_client(&pace, START, 10000, 30000), START + 300 * USEC_PER_SEC);
}

TEST(a_quiet_client_earns_one_burst_back_and_no_more)
{
    struct pace pace = {0};
    usec_t later = run_client(&pace, START, 2000, 0) + 3600 * USEC_PER_SEC;

    assert_int_equal(run_client(&pace, later, 499, 0), later);
    assert_true(pace_count(&pace, later) > later);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_burst_of_500_is_not_held_back_and_then_35_come_a_second),
        cmocka_unit_test(a_client_below_the_pace_never_waits),
        cmocka_unit_test(a_quiet_client_earns_one_burst_back_and_no_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

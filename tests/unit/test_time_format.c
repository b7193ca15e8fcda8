#include "support/unit.h"

#include <stdlib.h>

#include "values/builtin/time_format.h"

#define MINUTE (60 * USEC_PER_SEC)
#define SOME_EVENING ((usec_t)1700000000 * USEC_PER_SEC + 250000) /* 2023-11-14 22:13:20.25 UTC */

static void assert_time(const char *format, const char *expected, usec_t holds)
{
    char text[32];

    assert_int_equal(time_format(text, sizeof text, format, SOME_EVENING, (locale_t)0), holds);
    assert_string_equal(text, expected);
}

TEST(a_clock_holds_until_its_smallest_unit_changes)
{
    setenv("TZ", "UTC0", 1);
    assert_time("%H:%M:%S", "22:13:20", 750000);
    assert_time("%H:%M", "22:13", 39750000);
    assert_time("%-d %^b", "14 NOV", 46 * MINUTE + 39750000);
    setenv("TZ", "NPT-5:45", 1);
    assert_time("%-I%p", "3AM", MINUTE + 39750000);
}

TEST(modifiers_flags_and_widths_act_as_in_strftime)
{
    setenv("TZ", "UTC0", 1);
    assert_time("%Ey %Od %-Om %EY", "23 14 11 2023", 46 * MINUTE + 39750000);
    assert_time("%OS", "20", 750000);
    assert_time("%#p|%_5d|%^_6a", "pm|   14|   TUE", 46 * MINUTE + 39750000);
}

TEST(a_time_format_is_never_more_than_text_and_known_conversions)
{
    assert_time("%n%999999999Y 100%% %", "%n%999999999Y 100% %", USEC_NEVER);
    assert_time("%-", "%-", USEC_NEVER);
    assert_time("%E %EOd %---d", "%E %EOd %---d", USEC_NEVER);
    setenv("TZ", "UTC0", 1);
    assert_time("012345678901234567890123456789%S0123", "0123456789012345678901234567890", 750000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clock_holds_until_its_smallest_unit_changes),
        cmocka_unit_test(modifiers_flags_and_widths_act_as_in_strftime),
        cmocka_unit_test(a_time_format_is_never_more_than_text_and_known_conversions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

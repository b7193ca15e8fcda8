#include <math.h>
#include <stdio.h>

#include "base/macro.h"
#include "render/number.h"
#include "support/unit.h"

static void assert_reads(const char *text, double expected)
{
    double number = number_read(text, NULL);

    if (isnan(expected) ? !isnan(number) : number != expected)
        fail_msg("\"%s\" is read as %.17g, not %.17g", text, number, expected);
}

TEST(a_number_is_read_from_the_start_of_a_text)
{
    assert_reads(" 42%", 42);
    assert_reads("\033[1;31m+7\033[0m", 7);
    assert_reads("-21,5 °C", -21.5);
    assert_reads("\u22125", -5);
    assert_reads(".5", 0.5);
    assert_reads("-54. dBm", -54);
    assert_reads("1.5e3", 1500);
    assert_reads("0.42 0.50 0.33", 0.42);
    assert_reads("3.14159265358979323846264338327950288419716939937510582097494459230781e2",
                 314.159265358979323846);
    const char *const none[] = {"", "-", ".", "nan", "info", "1e999", "v1", NULL};
    for (size_t i = 0; i < ARRAY_SIZE(none); i++)
        assert_reads(none[i], NAN);
}

TEST(thousands_may_be_grouped)
{
    assert_reads("1,000", 1000);
    assert_reads("21,125", 21125);
    assert_reads("1,234,567.5", 1234567.5);
    assert_reads("1.234,5", 1234.5);
    assert_reads("1.234.567", 1234567);
    assert_reads("1 234", 1234);
    assert_reads("1\u202f234,125", 1234.125);
    assert_reads("-1\u00a0234", -1234);
    assert_reads("1'234.5", 1234.5);
    assert_reads("12,34,567", 1234567);
}

TEST(what_cannot_be_a_group_is_not_one)
{
    assert_reads("1.234", 1.234);
    assert_reads("0,125", 0.125);
    assert_reads("1234,125", 1234.125);
    assert_reads("21,1250", 21.125);
    assert_reads("21,12", 21.12);
    assert_reads("1 23", 1);
    assert_reads("1 2345", 1);
    assert_reads("192.168.100.200", 192.168);
    assert_reads("192.168.100.2", 192.168);
}

TEST(a_prefix_counts_before_a_size_or_rate_or_alone)
{
    assert_reads("900 kB/s", 900e3);
    assert_reads("1.1MB/s", 1.1e6);
    assert_reads("100 Mbit/s", 100e6);
    assert_reads("1.5GiB", 1.5 * 1024 * 1024 * 1024);
    assert_reads("2Ki", 2048);
    assert_reads("12K", 12e3);
    assert_reads("12k users", 12e3);
    assert_reads("80 km/h", 80);
    assert_reads("5m", 5);
    assert_reads("3 kWh", 3);
    assert_reads("4.7kΩ", 4.7);
    assert_reads("7 Tage", 7);
    assert_reads("300 K", 300);
    assert_reads("12 E", 12);
}

TEST(a_quantity_has_no_digits_in_its_unit)
{
    assert_true(number_read_quantity("48 °C\033[0m") == 48);
    assert_true(number_read_bare("12k ") == 12000);
    assert_true(isnan(number_read_bare("48%")));
    const char *const none[] = {"08:00", "192.168.100.200", "10.0.0.1", "3d 4h", "2024-03-14"};
    for (size_t i = 0; i < ARRAY_SIZE(none); i++)
        assert_true(isnan(number_read_quantity(none[i])));
}

TEST(rounding_is_as_at_school)
{
    char text[NUMBER_TEXT_SIZE];

    assert_string_equal(number_write_fixed(text, 20, 1), "20.0");
    assert_string_equal(number_write_fixed(text, 2.5, 0), "3");
    assert_string_equal(number_write_fixed(text, -2.5, 0), "-3");
    assert_string_equal(number_write_fixed(text, 1.005, 2), "1.01");
    assert_string_equal(number_write_fixed(text, -0.04, 1), "0.0");
    assert_string_equal(number_write_fixed(text, 1e300, 9), "1e+300");
    assert_string_equal(number_write(text, 0.1 + 0.2), "0.3");
    assert_string_equal(number_write(text, -0.0), "0");
}

TEST(sizes_and_times_are_short)
{
    char text[NUMBER_TEXT_SIZE];

    assert_string_equal(number_write_prefixed(text, 999, "B"), "999B");
    assert_string_equal(number_write_prefixed(text, 999.5, "B"), "1.0kB");
    assert_string_equal(number_write_prefixed(text, 9950, ""), "10k");
    assert_string_equal(number_write_prefixed(text, -1.2e9, "B/s"), "-1.2GB/s");
    assert_string_equal(number_write_duration(text, 9120), "2h 32m");
    assert_string_equal(number_write_duration(text, -59), "0m");
    assert_string_equal(number_write_duration(text, -90000), "-1d 1h");
    assert_string_equal(number_write_clock(text, 9120), "2:32:00");
    assert_string_equal(number_write_clock(text, 200.9), "3:20");
    assert_string_equal(number_write_clock(text, -5), "-0:05");
}

TEST(only_the_start_of_a_long_text_is_read)
{
    char text[1000];

    snprintf(text, sizeof text, "%399s%-500s", "125", "");
    assert_reads(text, 125);
    snprintf(text, sizeof text, "%400s", "125");
    assert_reads(text, 125);
    snprintf(text, sizeof text, "%401s", "125");
    assert_reads(text, NAN);
    snprintf(text, sizeof text, "%-900s\033[0m", "5");
    assert_true(number_read_quantity(text) == 5);
    snprintf(text, sizeof text, "%-900s\033[0m7", "5");
    assert_true(isnan(number_read_quantity(text)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_number_is_read_from_the_start_of_a_text),
        cmocka_unit_test(thousands_may_be_grouped),
        cmocka_unit_test(what_cannot_be_a_group_is_not_one),
        cmocka_unit_test(a_prefix_counts_before_a_size_or_rate_or_alone),
        cmocka_unit_test(a_quantity_has_no_digits_in_its_unit),
        cmocka_unit_test(rounding_is_as_at_school),
        cmocka_unit_test(sizes_and_times_are_short),
        cmocka_unit_test(only_the_start_of_a_long_text_is_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

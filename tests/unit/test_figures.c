#include "support/unit.h"

#include <arpa/inet.h>

#include "values/figures.h"

#define assert_figure(figure, expected) assert_string_equal((figure).text, expected)

#define MINUTE (60 * USEC_PER_SEC)
#define HOUR (60 * MINUTE)

TEST(uptime_fits_eight_columns_at_any_age)
{
    assert_figure(figure_uptime(59 * USEC_PER_SEC), "0m");
    assert_figure(figure_uptime(HOUR + 5 * MINUTE), "1h 5m");
    assert_figure(figure_uptime((999 * 24 + 23) * HOUR), "999d 23h");
    assert_figure(figure_uptime(1000 * 24 * HOUR), "1000d");
}

TEST(the_host_name_loses_its_domain)
{
    assert_figure(figure_hostname("nas.example.org"), "nas");
}

TEST(load_fills_a_bar_when_every_processor_is_busy)
{
    struct figure figure = figure_load("2.00 0.30 0.10 1/99 1234\n", 4);

    assert_figure(figure, "2.00");
    assert_float_equal(figure.percent, 50, 0.001);
    assert_figure(figure_load(NULL, 4), "");
}

TEST(cpu_is_the_busy_share_between_two_samples)
{
    struct counters before = {0};

    assert_figure(figure_cpu("cpu  100 0 50 800 50 0 0 0 9 9\ncpu0 1\n", &before), "");
    assert_figure(figure_cpu("cpu  120 0 55 865 60 0 0 0 9 9\n", &before), "25%");
    assert_figure(figure_cpu("cpu  1 0 1 1 1 0 0 0\n", &before), "");
    assert_figure(figure_cpu("cpu  1 2\n", &before), "");
}

TEST(memory_counts_the_cache_as_free)
{
    assert_figure(figure_memory("MemTotal:  1000 kB\nMemFree: 10 kB\nMemAvailable: 700 kB\n"),
                  "30%");
    assert_figure(figure_memory("MemTotal:  1000 kB\n"), "");
}

TEST(disk_use_agrees_with_df)
{
    assert_figure(figure_disk(&(struct statvfs){.f_blocks = 1000, .f_bfree = 500, .f_bavail = 450}),
                  "53%");
    assert_figure(figure_disk(&(struct statvfs){0}), "");
}

TEST(temperature_is_in_whole_degrees)
{
    assert_figure(figure_temperature("48650\n"), "49°C");
    assert_figure(figure_temperature("-200\n"), "0°C");
    assert_figure(figure_temperature(""), "");
}

static struct figure traffic(unsigned long long rx, usec_t now, struct counters *before)
{
    char text[256];

    snprintf(
        text, sizeof text,
        "Inter-| Receive\n face |bytes\n eth01: 1 0 0 0 0 0 0 0 1\n  eth0:%llu 0 0 0 0 0 0 0 7\n",
        rx);
    return figure_traffic(text, "eth0", DIRECTION_RX, now, before);
}

TEST(traffic_is_a_rate_in_seven_columns)
{
    struct counters before = {0};

    assert_figure(traffic(5000000000, 1 * USEC_PER_SEC, &before), "");
    assert_figure(traffic(5000000024, 3 * USEC_PER_SEC, &before), "12B/s");
    assert_figure(traffic(5000999624, 4 * USEC_PER_SEC, &before), "1.0MB/s");
    struct figure half = traffic(5001499424, 5 * USEC_PER_SEC, &before);
    assert_figure(half, "500kB/s");
    assert_float_equal(half.percent, 50, 0.001);
    assert_figure(traffic(3, 6 * USEC_PER_SEC, &before), "");
}

TEST(the_default_route_with_the_lowest_metric_wins)
{
    char interface[IF_NAMESIZE];

    figure_default_interface("Iface\tDestination\tGateway\tFlags\tRefCnt\tUse\tMetric\tMask\n"
                             "docker0\t000011AC\t00000000\t0001\t0\t0\t0\t0000FFFF\t0\t0\t0\n"
                             "wlan0\t00000000\t0101A8C0\t0003\t0\t0\t600\t00000000\t0\t0\t0\n"
                             "eth0\t00000000\t0101A8C0\t0003\t0\t0\t100\t00000000\t0\t0\t0\n",
                             interface);
    assert_string_equal(interface, "eth0");
    figure_default_interface("", interface);
    assert_string_equal(interface, "");
}

TEST(the_address_is_the_one_that_others_can_reach)
{
    const unsigned up = IFF_UP | IFF_RUNNING;
    struct sockaddr_in6 v6 = {.sin6_family = AF_INET6};
    struct sockaddr_in v4[3] = {{AF_INET, .sin_addr.s_addr = inet_addr("127.0.0.1")},
                                {AF_INET, .sin_addr.s_addr = inet_addr("198.51.100.1")},
                                {AF_INET, .sin_addr.s_addr = inet_addr("192.0.2.7")}};
    struct ifaddrs list[] = {
        {list + 1, "tun0", up, .ifa_addr = NULL},
        {list + 2, "lo", up | IFF_LOOPBACK, .ifa_addr = (struct sockaddr *)&v4[0]},
        {list + 3, "docker0", up, .ifa_addr = (struct sockaddr *)&v4[1]},
        {list + 4, "eth0", up, .ifa_addr = (struct sockaddr *)&v6},
        {NULL, "eth0", up, .ifa_addr = (struct sockaddr *)&v4[2]},
    };

    inet_pton(AF_INET6, "2001:db8::7", &v6.sin6_addr);
    assert_figure(figure_address(list, "eth0", false), "192.0.2.7");
    assert_figure(figure_address(list, "", false), "198.51.100.1");
    assert_figure(figure_address(list, "lo", true), "127.0.0.1");
    assert_figure(figure_address(list, "wlan0", true), "");
    list[3].ifa_next = NULL;
    assert_figure(figure_address(list, "eth0", true), "2001:db8::7");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(uptime_fits_eight_columns_at_any_age),
        cmocka_unit_test(the_host_name_loses_its_domain),
        cmocka_unit_test(load_fills_a_bar_when_every_processor_is_busy),
        cmocka_unit_test(cpu_is_the_busy_share_between_two_samples),
        cmocka_unit_test(memory_counts_the_cache_as_free),
        cmocka_unit_test(disk_use_agrees_with_df),
        cmocka_unit_test(temperature_is_in_whole_degrees),
        cmocka_unit_test(traffic_is_a_rate_in_seven_columns),
        cmocka_unit_test(the_default_route_with_the_lowest_metric_wins),
        cmocka_unit_test(the_address_is_the_one_that_others_can_reach),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include <math.h>
#include <stdio.h>

#include "base/timespan.h"
#include "config/settings.h"
#include "support/unit.h"

#define I2C "display = { bus = \"i2c\"; i2c = { %s }; };"
#define GPIO "display = { bus = \"gpio\"; gpio = { e = 24; data = [23, 17, 18, 22]; %s }; };"
#define DISPLAY "display = { %s };"
#define PAGE "pages = ({ name = \"p\"; text = \"x\"; %s });"
#define ROW                                                                                        \
    "sources = ({ name = \"ups\"; command = \"true\"; }); pages = ({ name = \"p\"; text = "        \
    "\"%s\"; });"

/* What lcdd says of `frame` with `line` in it: the refusal, else the first warning, else "". */
static const char *verdict(const char *frame, const char *line)
{
    static struct problem problem;
    const char *gap = strstr(frame, "%s");
    struct settings *settings;
    char text[512];

    snprintf(text, sizeof text, "%.*s%s%s", (int)(gap - frame), frame, line, gap + 2);
    if (settings_parse(&settings, text, strlen(text), "f", &problem) < 0)
        return problem.detail;
    problem = settings->warnings.count > 0 ? settings->warnings.at[0] : (struct problem){0};
    settings_free(settings);
    return problem.detail;
}

static void assert_says(const char *frame, const char *line, const char *words)
{
    const char *said = verdict(frame, line);

    if (words[0] ? !strstr(said, words) : said[0])
        fail_msg("%s gave: %s", line, said);
}

/* The line that is advised is then taken without a word. */
static void assert_advises(const char *frame, const char *wrong, const char *right)
{
    char advice[128];

    snprintf(advice, sizeof advice, "write %s", right);
    assert_says(frame, wrong, advice);
    assert_says(frame, right, "");
}

TEST(a_refused_value_comes_with_the_line_to_write)
{
    assert_advises(DISPLAY, "split = yes;", "split = true;");
    assert_advises(DISPLAY, "split = \"off\";", "split = false;");
    assert_advises(DISPLAY, "split = 1", "split = true;");
    assert_advises(DISPLAY, "size = 20x4;", "size = \"20x4\";");
    assert_advises(DISPLAY, "bus = 'sim';", "bus = \"sim\";");
    assert_advises(DISPLAY, "farewell = “Bye; {hostname}”;", "farewell = \"Bye; {hostname}\";");
    assert_advises(DISPLAY, "farewell = Schöne Grüße # text\n", "farewell = \"Schöne Grüße\";");
    assert_advises(DISPLAY, "farewell = no;", "farewell = \"no\";");
    assert_advises(PAGE, "duration = 10s;", "duration = \"10s\";");
    assert_advises(PAGE, "duration = 10 minutes hidden = true", "duration = \"10 minutes\";");
    assert_advises(PAGE, "duration = 2,5;", "duration = 2.5;");
    assert_advises(PAGE, "duration = \"2,5\";", "duration = 2.5;");
    assert_advises(PAGE, "duration = 010;", "duration = 10;");
    assert_advises(I2C, "address = 3f;", "address = 0x3f;");
    assert_advises(I2C, "address = 27;", "address = 0x27;");
    assert_advises(I2C, "address = 027;", "address = 0x27;");
    assert_advises(I2C, "address = \"0x3F\";", "address = 0x3f;");
    assert_advises(I2C, "device = 1;", "device = \"/dev/i2c-1\";");
    assert_advises(I2C, "device = /dev/i2c-0;", "device = \"/dev/i2c-0\";");
    assert_advises(I2C, "speed = 400kHz;", "speed = 400000;");
    assert_advises(I2C, "speed = 400;", "speed = 400000;");
    assert_advises("backlight = { %s };", "color = #ff8000;", "color = \"#ff8000\";");
    assert_says(GPIO, "chip = \"c\"; rs = GPIO25;", "write rs = 25;");
    assert_advises("http = { %s };", "listen = 8080;", "listen = \"127.0.0.1:8080\";");
    assert_advises("pages = ({ name = \"p\"; %s });", "lines = \"a\";", "lines = [\"a\"];");
    assert_advises("glyphs = ({ name = \"g\"; rows = [0, 0, 0, 0, 0, 0, %s]; });", "0b01110",
                   "\".###.\"");
}

TEST(no_line_is_advised_that_would_fail_or_mislead)
{
    assert_says(DISPLAY, "bus = spi;", "also, \"spi\" is not one of");
    assert_says(DISPLAY, "farewell =\n split = true;", "expected a value here");
    assert_null(strstr(verdict(DISPLAY, "bus = spi;"), "write"));
    assert_null(strstr(verdict(PAGE, "duration = 10 weeks;"), "write"));
    assert_null(strstr(verdict(PAGE, "duration = 10M;"), "write"));
    assert_null(strstr(verdict(I2C, "speed = 4;"), "0x"));
}

TEST(other_slips_do_not_hide_the_advice)
{
    assert_says(PAGE "\ndisplay = { split = yes; size = 8x2; };", "hidden = on;",
                "f:1: pages[0].hidden: on is not a number, true, false, or text in straight double "
                "quotes; write hidden = true;");
    assert_says(PAGE "\ndisplay = { sise = 1; };", "hidden = on;", "f:2: display.sise: unknown");
    assert_says(PAGE "\n}", "hidden = on;", "f:1: pages[0].hidden: on is not");
}

TEST(settings_need_no_semicolon_between_them)
{
    assert_says(DISPLAY, "split = true heal_interval = 5 size\n: \"8x2\" rom /**/ = \"A00\"", "");
    assert_says(DISPLAY, "heal_interval = 5,split = true bus # which\n = \"sim\"", "");
}

TEST(a_value_that_is_easily_misread_is_warned_of)
{
    assert_advises(I2C, "address = 38;", "address = 0x38;");
    assert_advises(I2C, "device = \"1\";", "device = \"/dev/i2c-1\";");
    assert_advises(I2C, "device = \"i2c-3\";", "device = \"/dev/i2c-3\";");
    assert_says(GPIO, "rs = 25; chip = \"0\";", "write chip = \"gpiochip0\";");
    assert_says(I2C, "\naddress = 38;", "f:2: display.i2c.address: 38 is decimal, and so 0x26");
}

TEST(a_placeholder_that_cannot_be_meant_is_warned_of)
{
    assert_says(ROW, "{t:.1f}",
                "f:1: pages[0].text: {t:.1f}: a format is written as filters: {t|round:1}");
    assert_says(ROW, "{failed_units:list}", "{failed_units:names}");
    assert_says(ROW, "{cpu:3}", "{cpu|right:3}");
    assert_says(ROW, "{ups:%5.2f}", "{ups|round:2|right:5}");
    assert_says(ROW, "{ip:<15}", "{ip|left:15}");
    assert_says(ROW, "{disk:/srv:.0f}", "{disk:/srv|round}");
    assert_says(ROW, "{temp:F}", "{temp|scale:1.8|add:32|round}");
    assert_says(ROW, "{load:round:1}", "{load|round:1}");
    assert_says(ROW, "{CPU}", "did you mean {cpu}?");
    assert_says(ROW, "{hostnme}", "did you mean {hostname}?");
    assert_says(ROW, "{bar:UPS:8}", "did you mean {ups}?");
    assert_says(ROW, "{usp:charge}", "did you mean {ups:charge}?");
    assert_says(ROW, "{mem:used} ", "did you mean {mem_used}?");
    assert_says(ROW, "{disk:free} ", "did you mean {disk_free}?");
    assert_says(ROW, "{sprak:cpu}", "did you mean {spark:cpu}?");
    assert_says(ROW, "{uptime:short}", "takes no such argument");
    assert_says(ROW, "{sensor:fan1}", "{sensor:DEVICE:INPUT}");
    assert_says(ROW, "{sensor}", "{sensor:DEVICE:INPUT}");
    assert_says(ROW, "{printer:state}", "no source \"printer\"");
    assert_says(ROW, "{icon:temp}", "did you mean {icon:thermometer}?");
    assert_says(ROW, "{icon:hart}", "did you mean {icon:heart}?");
    assert_says(ROW, "{icon:zebra}", "no icon or glyph");
    assert_says(ROW, "{cpu|rund}", "unknown filter \"rund\"; did you mean \"round:1\"?");
    assert_says(ROW, "{cpu|range:0:9}", "for bars and sparklines");
    assert_says(ROW, "{date:%a|upper}", "%^a");
    assert_says(DISPLAY, "farewell = \"{Hostname}\";", "display.farewell: {Hostname}");
}

TEST(what_may_well_be_meant_is_not_warned_of)
{
    assert_says(
        ROW, "{t}{x}{gpu}{temp2}{rate}{name}{song}{ups}{ups:battery.charge}{ups:0}{ups:count}", "");
    assert_says(ROW, "{time:%H|%M}{date:%d}{temp:nvme}{disk:/a:1}{rx:eth0:1}{icon:Heart}{fill}",
                "");
    assert_says("glyphs = ({ name = \"temp\"; rows = [0, 0, 0, 0, 0, 0, 0]; });" ROW, "{icon:temp}",
                "");
    assert_says("pages = ({ name = \"p\"; template = false; text = \"%s\"; });", "{CPU}", "");
}

TEST(a_time_may_be_text)
{
    const char *const none[] = {"",    "s",      "1h30",    "-5",  "1e3",
                                "inf", "1.2.3s", "5 weeks", "10M", "1,5s"};

    assert_true(timespan_parse("60", USEC_PER_SEC) == 60);
    assert_true(timespan_parse("1h30m", USEC_PER_SEC) == 5400);
    assert_true(timespan_parse(" 2 days 1.5 s ", USEC_PER_SEC) == 172801.5);
    assert_true(timespan_parse("10ms", USEC_PER_SEC) == 0.01);
    assert_true(timespan_parse("350", USEC_PER_MSEC) == 350);
    assert_true(timespan_parse("0.5s", USEC_PER_MSEC) == 500);
    for (size_t i = 0; i < ARRAY_SIZE(none); i++)
        assert_true(isnan(timespan_parse(none[i], USEC_PER_SEC)));
    assert_says(DISPLAY, "heal_interval = \"1m\";", "");
    assert_says(DISPLAY, "heal_interval = \"400d\";", "from 0 to 31536000");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_refused_value_comes_with_the_line_to_write),
        cmocka_unit_test(no_line_is_advised_that_would_fail_or_mislead),
        cmocka_unit_test(other_slips_do_not_hide_the_advice),
        cmocka_unit_test(settings_need_no_semicolon_between_them),
        cmocka_unit_test(a_value_that_is_easily_misread_is_warned_of),
        cmocka_unit_test(a_placeholder_that_cannot_be_meant_is_warned_of),
        cmocka_unit_test(what_may_well_be_meant_is_not_warned_of),
        cmocka_unit_test(a_time_may_be_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The defaults and ranges that docs/configuration.md gives. */
#include <stdio.h>

#include "support/parsed.h"
#include "support/unit.h"

#define I2C(group) "display = { bus = \"i2c\"; i2c = { " group " }; };"
#define BUTTON(fields) "buttons = ({ chip = \"c\"; line = 1; " fields " });"
#define SOURCE(fields) "sources = ({ name = \"s\"; " fields " });"
#define PLATE "display = { module = \"adafruit-plate\"; };"

static uid_t user;

/* In place of the C library's, so that both kinds of user are tested whoever runs this. */
uid_t geteuid(void)
{
    return user;
}

static void assert_refused(const char *text, const char *key)
{
    SETTINGS settings = NULL;
    struct problem problem;

    if (settings_parse(&settings, text, strlen(text), "f", &problem) >= 0)
        fail_msg("%s\nwas accepted", text);
    assert_string_equal(problem.field, key);
}

TEST(what_is_not_set_has_the_manuals_default)
{
    SETTINGS settings =
        parse("lcdproc = {};" BUTTON("action = \"next\";") SOURCE("file = \"/f\";"));

    assert_string_equal(settings->display.type->name, "hd44780");
    assert_int_equal(settings->display.rom, ROM_A00);
    assert_int_equal(settings->display.contrast, 50);
    assert_true(settings->display.booster);
    assert_string_equal(settings->display.lcdproc_client.server, "127.0.0.1:13666");
    assert_string_equal(settings->lcdproc.listen, "127.0.0.1:13666");
    assert_int_equal(settings->lcdproc.encoding, LCDPROC_AUTO);
    assert_int_equal(settings->backlight.idle_timeout, 0);
    assert_true(lighting_equal(&settings->backlight.lighting, &(struct lighting){0}));
    assert_int_equal(settings->buttons[0].wiring.debounce, 30 * USEC_PER_MSEC);
    assert_false(settings->buttons[0].wiring.active_high);
    assert_int_equal(settings->sources[0].interval, 10 * USEC_PER_SEC);
    assert_int_equal(settings->sources[0].timeout, 10 * USEC_PER_SEC);
    assert_false(settings->sources[0].shares_fields || settings->sources[0].any_status);
    assert_int_equal(settings->alerts.lifetime, 5 * USEC_PER_SEC * 3600);
    assert_string_equal(settings->alerts.color, "amber");
    assert_string_equal(settings->alerts.critical_color, "red");
}

TEST(a_range_takes_its_ends_and_nothing_beyond)
{
    static const struct {
        const char *before, *after, *key, *within[2], *beyond[2];
    } ranges[] = {
        {"display = { size = \"", "x2\"; };", "display.size", {"4", "40"}, {"3", "41"}},
        {"display = { size = \"20x", "\"; };", "display.size", {"1", "4"}, {"0", "5"}},
        {"display = { controller = \"st7032\"; contrast = ",
         "; };",
         "display.contrast",
         {"0", "100"},
         {"-1", "101"}},
        {"backlight = { brightness = ",
         "; };",
         "backlight.brightness",
         {"0", "100"},
         {"-1", "101"}},
        {"backlight = { off_brightness = ",
         "; };",
         "backlight.off_brightness",
         {"0", "100"},
         {"-1", "101"}},
        {"buttons = ({ chip = \"c\"; line = 1; key = \"k\"; debounce_ms = ",
         "; });",
         "buttons[0].debounce_ms",
         {"0", "1000"},
         {"-1", "1001"}},
        {"sources = ({ name = \"s\"; file = \"/f\"; interval = ",
         "; });",
         "sources[0].interval",
         {"0.1", "86400"},
         {"0.09", "0"}},
    };
    char text[200];

    for (size_t i = 0; i < ARRAY_SIZE(ranges); i++) {
        for (size_t end = 0; end < 2; end++) {
            snprintf(text, sizeof text, "%s%s%s", ranges[i].before, ranges[i].within[end],
                     ranges[i].after);
            settings_free(parse(text));
            snprintf(text, sizeof text, "%s%s%s", ranges[i].before, ranges[i].beyond[end],
                     ranges[i].after);
            assert_refused(text, ranges[i].key);
        }
    }
}

TEST(each_chip_and_map_has_its_address_and_pins)
{
    static const struct {
        const char *file, *wiring;
    } cases[] = {
        {I2C("map = \"ywrobot\";"), "pcf 0x27 0 1 2 4-7 3"},
        {I2C("map = \"lcm1602\";"), "pcf 0x27 0 1 2 4-7 3 low"},
        {I2C("map = \"mjkdz\";"), "pcf 0x27 6 5 4 0-3 7 low"},
        {I2C("map = \"lcdxio\";"), "pcf 0x27 4 5 6 0-3 7 low"},
        {I2C("map = \"adafruit\";"), "mcp 0x20 1 -1 2 3-6 7"},
        {I2C("chip = \"pcf8574a\";"), "pcf 0x3F 0 1 2 4-7 3"},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        SETTINGS settings = parse(cases[i].file);
        const struct i2c_wiring *i2c = &settings->display.wiring.i2c;
        const struct pins *pins = &i2c->pins;
        char wiring[100];

        snprintf(wiring, sizeof wiring, "%s 0x%X %d %d %d %d-%d %d%s",
                 i2c->expander == EXPANDER_PCF8574 ? "pcf" : "mcp", i2c->address, pins->rs,
                 pins->rw, pins->e, pins->data[0], pins->data[3], pins->backlight,
                 pins->backlight_active_low ? " low" : "");
        assert_string_equal(wiring, cases[i].wiring);
    }
}

static void assert_default_paths(const char *socket, const char *state)
{
    SETTINGS settings = parse("");

    assert_string_equal(settings->socket.path, socket);
    assert_string_equal(settings->state.path, state);
}

TEST(the_folders_depend_on_who_runs_lcdd)
{
    unsetenv("RUNTIME_DIRECTORY");
    unsetenv("STATE_DIRECTORY");
    setenv("HOME", "/home/u", 1);
    setenv("XDG_RUNTIME_DIR", "/run/user/7", 1);
    setenv("XDG_STATE_HOME", "/state", 1);
    user = 0;
    assert_default_paths("/run/lcdd/lcdd.sock", "/var/lib/lcdd/state.json");
    user = 7;
    assert_default_paths("/run/user/7/lcdd/lcdd.sock", "/state/lcdd/state.json");
    unsetenv("XDG_RUNTIME_DIR");
    assert_default_paths("/state/lcdd/lcdd.sock", "/state/lcdd/state.json");
    unsetenv("XDG_STATE_HOME");
    assert_default_paths("/home/u/.local/state/lcdd/lcdd.sock",
                         "/home/u/.local/state/lcdd/state.json");
    setenv("RUNTIME_DIRECTORY", "/r", 1);
    setenv("STATE_DIRECTORY", "/s", 1);
    assert_default_paths("/r/lcdd.sock", "/s/state.json");
}

TEST(tokens_that_only_publish_need_the_main_one)
{
    settings_free(parse("http = { publish_token_file = \"/p\"; token_file = \"/t\"; };"));
    assert_refused("http = { publish_token_file = \"/p\"; token_file = \"\"; };",
                   "http.publish_token_file");
}

static void assert_buttons(const char *file, const char *expected)
{
    SETTINGS settings = parse(file);
    char seen[256] = "";

    for (size_t i = 0, length = 0; i < settings->button_count; i++)
        length +=
            snprintf(seen + length, sizeof seen - length, "%s%s=%s", i ? " " : "",
                     settings->buttons[i].key, button_action_names[settings->buttons[i].action]);
    assert_string_equal(seen, expected);
}

TEST(a_button_is_named_for_its_panel_key_its_page_or_its_action)
{
    assert_buttons(BUTTON("action = \"pause\";"), "pause=pause");
    assert_buttons(BUTTON("action = \"show\"; page = \"host\";"), "host=show");
    assert_refused(BUTTON(""), "buttons[0].action");
    assert_buttons(PLATE, "Up=previous Down=next Left=previous Right=next Enter=dismiss");
    assert_buttons(PLATE "buttons = ({ panel_key = \"Up\"; action = \"show\"; page = \"host\"; },"
                         "{ panel_key = \"Left\"; key = \"Menu\"; });",
                   "Up=show Menu=none Down=next Right=next Enter=dismiss");
    assert_buttons(PLATE "buttons = ();", "");
}

TEST(there_are_at_most_32_buttons)
{
    char text[2048] = "buttons = (", *end = text + strlen(text);

    for (int line = 1; line <= 33; line++) {
        end += sprintf(end, "{ chip = \"c\"; line = %d; action = \"next\"; },", line);
        memcpy(end, ");", 3);
        if (line == 32)
            settings_free(parse(text));
    }
    assert_refused(text, "buttons");
}

TEST(a_topic_has_no_interval_and_its_value_holds_for_ever)
{
#ifdef LCDD_HAVE_MQTT
    SETTINGS settings = parse("mqtt = { name = \"a\"; };" SOURCE("topic = \"t\";"));

    assert_true(settings->sources[0].timeout == USEC_NEVER);
#endif
    assert_refused(SOURCE("topic = \"t\"; interval = 1;"), "sources[0].interval");
}

static void refuse_restart(UNUSED void *context, const char *key)
{
    fail_msg("%s takes a restart", key);
}

TEST(alerts_and_the_locale_take_no_restart)
{
    SETTINGS running = parse("");
    SETTINGS fresh = parse("locale = \"C\"; alerts = { lifetime = 1; color = \"\"; };");

    settings_each_needing_restart(running, fresh, refuse_restart, NULL);
}

TEST(the_switches_of_a_display_can_be_turned_the_other_way)
{
    SETTINGS halves = parse("display = { size = \"16x1\"; split = false; };");
    SETTINGS blind = parse(I2C("read = false;"));
    SETTINGS native = parse("display = { controller = \"st7032\"; booster = false; };");

    assert_false(halves->display.split);
    assert_true(blind->display.wiring.i2c.write_only);
    assert_false(native->display.booster);
    assert_int_equal(native->display.wiring.kind, BUS_I2C);
    assert_int_equal(native->display.wiring.i2c.address, 0x3E);
    assert_int_equal(native->display.rom, ROM_ASCII);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_not_set_has_the_manuals_default),
        cmocka_unit_test(a_range_takes_its_ends_and_nothing_beyond),
        cmocka_unit_test(each_chip_and_map_has_its_address_and_pins),
        cmocka_unit_test(the_folders_depend_on_who_runs_lcdd),
        cmocka_unit_test(tokens_that_only_publish_need_the_main_one),
        cmocka_unit_test(a_button_is_named_for_its_panel_key_its_page_or_its_action),
        cmocka_unit_test(there_are_at_most_32_buttons),
        cmocka_unit_test(a_topic_has_no_interval_and_its_value_holds_for_ever),
        cmocka_unit_test(alerts_and_the_locale_take_no_restart),
        cmocka_unit_test(the_switches_of_a_display_can_be_turned_the_other_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

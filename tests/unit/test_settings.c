#include "support/unit.h"

#include <errno.h>

#include "config/prescan.h"
#include "support/parsed.h"
#include "support/random.h"

#define PINS "chip = \"c\"; rs = 25; e = 24; data = [23, 17, 18, 22];"
#define GPIO(more, rest) "display = { bus = \"gpio\"; gpio = { " PINS more " };" rest " };"
#define I2C(group) "display = { bus = \"i2c\"; i2c = { " group " }; };"
#define PAGE(fields) "pages = ({ name = \"p\"; " fields " });"

/* The message starts with `place` and holds `words`. */
static void refused(const char *text, const char *place, const char *words)
{
    struct settings *settings;
    struct problem problem;

    if (settings_parse(&settings, text, strlen(text), "f", &problem) >= 0)
        fail_msg("%s\nwas accepted", text);
    if (!after_prefix(problem.detail, place) || !strstr(problem.detail, words))
        fail_msg("%s\ngave: %s", text, problem.detail);
}

static void assert_page_text(const char *file, const char *expected)
{
    SETTINGS settings = parse(file);
    const json_t *page = json_array_get(settings->pages, 0);

    assert_string_equal(json_string_value(json_object_get(page, "text")), expected);
}

TEST(an_empty_file_is_a_simulated_panel_on_loopback)
{
    SETTINGS settings = parse("");

    assert_int_equal(settings->display.wiring.kind, BUS_SIM);
    assert_int_equal(settings->display.size.cols, 16);
    assert_int_equal(settings->display.size.rows, 2);
    assert_false(settings->display.split);
    assert_int_equal(settings->display.heal_interval, 5 * USEC_PER_SEC);
    assert_int_equal(settings->display.timing.clear_us, panel_type_at(0)->timing.clear_us);
    assert_string_equal(settings->farewell, "Stopped\n{hostname}");
    assert_int_equal(settings->http.listen.count, 1);
    assert_string_equal(settings->http.listen.items[0], "127.0.0.1:4478");
    assert_int_equal(settings->state.save_interval, 30 * USEC_PER_SEC);
    assert_false(settings->lcdproc.enabled || settings->mqtt.enabled);
    assert_true(json_is_array(settings->pages) && json_is_object(settings->glyphs));
}

TEST(what_libconfig_versions_read_differently_is_refused)
{
    refused("\nx = 027;", "f:2: ", "leading zero");
    refused("x = 08;", "f:1: ", "leading zero");
    refused("x = 4294967297;", "f:1: ", "too large");
    refused("x = 4294967297L;", "f:1: ", "too large");
    refused("x = 0x100000027;", "f:1: ", "too large");
    refused("x = 1e999;", "f:1: ", "too large");
    refused("x = 0b101;", "f:1: ", "not a number");
    refused("x = \"A\\x00B\";", "f:1: ", "\\x00");
    refused("\n\n@include \"/\"\n", "f:3: ", "@include is not supported");
}

TEST(what_libconfig_would_drop_in_silence_is_refused)
{
    refused("http = {};\n/* open\nstate = {};", "f:2: ", "never closed");
    refused("http = {};\n\"\nstate = {};", "f:2: ", "expected the name");
    refused(PAGE("lines = [\"x\"\n\"y\"];"), "f:2: ", "comma");
    refused("x = \"one;\ny = \"two\";\n", "f:1: ", "not closed");
}

TEST(a_syntax_error_says_what_is_wrong)
{
    refused("display = { bus = sim; };", "f:1: display.bus: ", "write bus = \"sim\";");
    refused("display = { bus = 'gpio'; };", "f:1: ", "write bus = \"gpio\";");
    refused("display = { bus = “gpio”; };", "f:1: ", "straight double quotes");
    refused("\ndisplay = {\nsize = \"8x2\";\n", "f:2: ", "{ on line 2 is not closed");
    refused("pages = ( {} ];", "f:1: ", "not closed with )");
    refused("http = {};\n};", "f:2: ", "closes nothing");
    refused("display\n{ }", "f:1: ", "name = value");
    refused(PAGE("") "\n" PAGE(""), "f:2: pages: ", "already set on line 1");
    refused(PAGE("\nname =\n\"q\";"), "f:2: pages[0].name: ", "already set on line 1");
    refused(PAGE("duration = 5s;"), "f:1: pages[0].duration: ", "write duration = \"5s\";");
    refused("x = ((((((((((((((((((((", "f:1: ", "nested");
    refused(PAGE("\ntext = \"\\xb0\";"), "f:2: pages[0].text: ", "UTF-8");
}

TEST(a_file_reads_the_same_however_it_is_typed)
{
    assert_page_text("pages = ({ name = \"p\"; text = \"a\"; },\n # last\n);", "a");
    assert_page_text("pages: [{name: \"p\", text: \"a\",},] // no line end", "a");
    assert_page_text("\xef\xbb\xbf" PAGE("\r\ntext\xc2\xa0= \"a\r\nb\";\r\n"), "a\nb");
    assert_page_text(PAGE("text = \"a\" /* c */\n\"b\";"), "ab");
    assert_page_text(PAGE("text = \"# // /* \\\" ,) 027\";"), "# // /* \" ,) 027");
    assert_page_text(PAGE("text = \"\\u00b0 \\ud83d\\ude00 \\xc2\\xb5\";"), "° 😀 µ");
    assert_page_text(PAGE("text = \"C:\\users\\bob\\\\\";"), "C:\\users\\bob\\");
    assert_page_text(PAGE("text = \"30\xb0\";"), "30°");
    assert_page_text(PAGE("text = \"\\n\\r\\t\\f\\a\";"), "\n\r\t\f\\a");
}

TEST(times_are_whole_or_fractional_and_keywords_take_any_case)
{
    SETTINGS settings = parse("display = { heal_interval = 2.5; rom = \"a02\"; size = \"20X4\"; };"
                              "state = { save_interval = 7L; }; backlight = { idle_timeout = 5.0;"
                              "off_between = [\"23:00\", \"6:30\",]; };");

    assert_int_equal(settings->display.heal_interval, 2500000);
    assert_int_equal(settings->display.rom, ROM_A02);
    assert_int_equal(settings->display.size.cols, 20);
    assert_int_equal(settings->state.save_interval, 7000000);
    assert_int_equal(settings->backlight.idle_timeout, 5000000);
    assert_int_equal(settings->backlight.off_from, 23 * 60);
    assert_int_equal(settings->backlight.off_until, 6 * 60 + 30);
}

TEST(a_wrong_setting_gives_its_line_its_key_and_what_is_allowed)
{
    refused("display = {\n bus = \"spi\"; };", "f:2: display.bus: ", "sim, gpio, i2c");
    refused("display = {\n\n sise = 1; };", "f:3: display.sise: ", "did you mean \"size\"");
    refused("Pages = ();", "f:1: Pages: ", "did you mean \"pages\"");
    refused("display = { size = \"16x3\"; };", "f:1: display.size: ", "1, 2 or 4 rows");
    refused("display = { split = 1; };", "f:1: display.split: ", "true or false");
    refused("display = 3;", "f:1: display: ", "must be a group");
    refused("state = { save_interval = \"soon\"; };",
            "f:1: state.save_interval: ", "number of seconds");
    refused("state = { save_interval = -1; };", "f:1: state.save_interval: ", "from 0 to");
    refused("backlight = { off_between = [\"25:00\", \"1:00\"]; };", "f:1: backlight.off", "06:30");
    refused("display = { farewell = \"{oops\"; };", "f:1: display.farewell: ", "");
}

TEST(a_fault_within_a_page_or_glyph_is_traced_to_its_line)
{
    refused(PAGE("lines = [\n\"a\",\n{ text = \"b\";\nalign = \"up\"; }];"),
            "f:4: pages[0].lines[1].align: ", "left, center, right");
    refused(PAGE("text = \"a\";\ndurration = 1;"), "f:2: pages[0].durration: ", "\"duration\"");
    refused("pages = (\n{ text = \"a\"; });", "f:2: pages[0].name: ", "needs a name");
    refused("glyphs = ({ name = \"g\"; rows = [1, 2, 3, 4, 5, 6,\n\"##\"\n\n]; });",
            "f:2: glyphs[0].rows[6]: ", "five of");
}

TEST(a_name_is_used_once)
{
    refused("pages = ({name=\"a\"; text=\"\"},\n{name=\"a\"; text=\"\"});",
            "f:2: pages[1].name: ", "already");
    refused("sources = ({name=\"a\"; file=\"f\"},\n{name=\"a\"; file=\"f\"});",
            "f:2: sources[1].name: ", "already");
    refused("glyphs = ({name=\"a\"; rows=[0,0,0,0,0,0,0]},\n{name=\"a\"; rows=[0,0,0,0,0,0,0]});",
            "f:2: glyphs[1].name: ", "already");
}

static void refused_with_many(const char *head, const char *item, int count, const char *words)
{
    AUTO_FREE char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);

    fputs(head, out);
    for (int i = 0; i < count; i++)
        fprintf(out, "%s%d%s", "{name = \"n", i, item);
    fputs(");", out);
    fclose(out);
    refused(text, "f:1: ", words);
}

TEST(a_list_past_its_limit_is_refused)
{
    refused_with_many("pages = (", "\"; text = \"\"},", QUOTA_PAGES + 1, "limit is 1000");
    refused_with_many("glyphs = (", "\"},", QUOTA_GLYPHS + 1, "limit is 256");
    refused_with_many("sources = (", "\"},", 129, "limit is 128");
}

TEST(a_module_sets_size_and_timing)
{
    SETTINGS settings = parse("display = { module = \"lc0821\"; rom = \"A02\"; };");
    SETTINGS one_row = parse("display = { size = \"16x1\"; };");

    assert_int_equal(settings->display.size.cols, 8);
    assert_int_equal(settings->display.timing.pins.cycle_ns, 500);
    assert_int_equal(settings->display.rom, ROM_A02);
    assert_true(one_row->display.split);
    refused("display = { module = \"LC0821\";\nsize = \"16x2\"; };", "f:2: display.size: ", "8x2");
}

TEST(gpio_is_polled_only_with_an_rw_line)
{
    SETTINGS timed = parse(GPIO("", ""));
    SETTINGS polled = parse(GPIO("rw = 0;", ""));

    assert_int_equal(timed->display.wait, WAIT_TIMED);
    assert_int_equal(timed->display.wiring.gpio.pins.rw, LINE_NONE);
    assert_int_equal(timed->display.wiring.gpio.pins.data[3], 22);
    assert_int_equal(polled->display.wait, WAIT_POLL);
    refused(GPIO("", "\nwait = \"poll\";"), "f:2: display.wait: ", "gpio.rw");
}

TEST(wiring_that_cannot_work_is_refused)
{
    refused(GPIO("\nrw = 17;", ""), "f:2: display.gpio.rw: ", "already used for data[1]");
    refused(GPIO("", "size = \"40x4\";"), "f:1: display.gpio.e2: ", "two controllers");
    refused("display = { bus = \"gpio\"; };", "f:1: display.gpio.chip: ", "required");
    refused(I2C("pins = { rs = 0; e = 1; data = [2, 3]; }"), "f:1: display.i2c.pins.data", "four");
    refused(I2C("pins = { rs = 8; }"), "f:1: display.i2c.pins.rs: ", "0 to 7");
    refused(I2C("pins = { rs = 0; }"), "f:1: display.i2c.pins.e: ", "required");
    refused(I2C("address = 27;"), "f:1: display.i2c.address: ", "write 0x27");
    refused(I2C("map = \"mjkdz\"; pins = {};"), "f:1: display.i2c.pins: ", "not both");
}

TEST(a_backpack_has_the_usual_address_and_map_of_its_chip)
{
    SETTINGS usual = parse("display = { bus = \"i2c\"; };");
    SETTINGS mcp = parse(I2C("chip = \"MCP23008\";"));
    SETTINGS mjkdz = parse(I2C("map = \"mjkdz\"; address = 0x20;"));
    const struct i2c_wiring *i2c = &usual->display.wiring.i2c;

    assert_string_equal(i2c->device, "/dev/i2c-1");
    assert_true(i2c->address == 0x27 && i2c->speed_hz == 0 && !i2c->write_only);
    assert_true(i2c->pins.rs == 0 && i2c->pins.rw == 1 && i2c->pins.e == 2);
    assert_true(i2c->pins.backlight == 3 && i2c->pins.data[0] == 4);
    i2c = &mcp->display.wiring.i2c;
    assert_true(i2c->address == 0x20 && i2c->expander == EXPANDER_MCP23008);
    assert_true(i2c->pins.rs == 1 && i2c->pins.rw == LINE_NONE && i2c->pins.data[3] == 6);
    i2c = &mjkdz->display.wiring.i2c;
    assert_true(i2c->pins.rs == 6 && i2c->pins.data[0] == 0 && i2c->pins.backlight_active_low);
}

TEST(a_listener_beyond_loopback_needs_a_token_or_consent)
{
    settings_free(parse("http = { listen = [\"[::1]:1\", \"127.0.0.2:1\"]; };"));
    settings_free(parse("http = { listen = \"0.0.0.0:1\"; token_file = \"/t\"; };"));
    settings_free(parse("http = { listen = \"0.0.0.0:1\"; allow_anonymous = true; };"));
    refused("http = { listen = [\"[::1]:1\", \"[::]:1\"]; };", "f:1: http.listen: ", "token_file");
    refused("http = { listen = \"0.0.0.0:1\"; token_file = \"\"; };", "f:1: http.listen", "token");
    refused("http = { allow_anonymous = true; };\nlcdproc = { listen = \"0.0.0.0:1\"; };",
            "f:2: lcdproc.listen: ", "allow_anonymous");
    refused("http = { listen = \"4478\"; };", "f:1: http.listen: ", "127.0.0.1:4478");
    refused("http = { tls_key_file = \"k\"; };", "f:1: http.tls_cert_file: ", "both");
    refused("http = { allowed_origins = [\"http://a/\"]; };", "f:1: http.allowed_origins[0]", "");
}

TEST(paths_follow_systemd_and_an_empty_one_is_off)
{
    setenv("RUNTIME_DIRECTORY", "/run/lcdd-a:/run/other", 1);
    setenv("STATE_DIRECTORY", "/var/lib/lcdd-a", 1);
    setenv("CREDENTIALS_DIRECTORY", "/nonexistent", 1);
    SETTINGS unit = parse("");
    SETTINGS off = parse("socket = {path = \"\"}; state = {path = \"\"}; http = {listen = \"\"};");

    assert_string_equal(unit->socket.path, "/run/lcdd-a/lcdd.sock");
    assert_string_equal(unit->state.path, "/var/lib/lcdd-a/state.json");
    assert_null(unit->http.token_file);
    assert_true(!off->socket.path && !off->state.path && off->http.listen.count == 0);
}

TEST(a_path_that_counts_on_a_shell_is_refused)
{
    refused("state = { path = \"~/state.json\"; };", "f:1: state.path: ", "in full");
    refused("socket = { path = \"$XDG_RUNTIME_DIR/s\"; };", "f:1: socket.path: ", "in full");
}

TEST(a_button_takes_the_panels_chip_and_a_line_of_its_own)
{
    SETTINGS settings = parse(GPIO("", "") "buttons = ({ line = 5; action = \"Next\"; },"
                                           "{ line = 25; chip = \"d\"; key = \"Enter\"; });");

    assert_string_equal(settings->buttons[0].wiring.chip, "c");
    assert_string_equal(settings->buttons[0].key, "next");
    assert_int_equal(settings->buttons[1].action, BUTTON_NONE);
    refused(GPIO("", "") "buttons = ({ line = 25; key = \"a\"; });",
            "f:1: buttons[0].line: ", "display.gpio.rs");
    refused(GPIO("", "") "buttons = ({ line = 5; key = \"a\"; }, { line = 5; key = \"b\"; });",
            "f:1: buttons[1].line: ", "buttons[0]");
    refused("buttons = ({ line = 5; key = \"a\"; });", "f:1: buttons[0].chip: ", "required");
    refused("buttons = ({ line = 5; action = \"show\"; });", "f:1: buttons[0].page: ", "required");
}

#ifdef LCDD_HAVE_MQTT
TEST(a_broker_has_the_port_of_its_transport_and_checked_names)
{
    SETTINGS plain = parse("mqtt = { name = \"a\"; groups = \"rack\"; };");
    SETTINGS secure = parse("mqtt = { name = \"a\"; host = \"fd00::1\"; ca_file = \"ca\"; };");

    assert_true(plain->mqtt.enabled && plain->mqtt.port == 1883 && !plain->mqtt.tls);
    assert_string_equal(plain->mqtt.groups.items[0], "rack");
    assert_true(secure->mqtt.port == 8883 && secure->mqtt.tls);
    refused("mqtt = { host = \"broker:1883\"; };", "f:1: mqtt.host: ", "bare host name");
    refused("mqtt = { groups = [\"a/#\"]; };", "f:1: mqtt.groups[0]: ", "not a name");
    refused("mqtt = { name = \"all\"; };", "f:1: mqtt.name: ", "every display");
    refused("mqtt = { password_file = \"p\"; };", "f:1: mqtt.user: ", "required");
    refused("sources = ({ name = \"a\"; topic = \"#/a\"; });", "f:1: sources[0].topic: ", "not an");
}
#else
TEST(a_build_without_mqtt_says_so)
{
    refused("\nmqtt = {};", "f:2: mqtt: ", "built without MQTT");
}
#endif

TEST(a_source_has_one_origin)
{
    refused("sources = ({ name = \"a\"; });", "f:1: sources[0]: ", "exactly one");
    refused("sources = ({ name = \"a\"; file = \"f\"; command = \"c\"; });", "f:1: ", "exactly");
    refused("sources = ({ name = \"a\"; topic = \"t\"; });", "f:1: sources[0].topic: ", "broker");
}

static void append_key(void *context, const char *key)
{
    char *keys = context;

    snprintf(keys + strlen(keys), 256 - strlen(keys), "%s ", key);
}

static void assert_restart_for(const char *before, const char *after, const char *expected)
{
    SETTINGS running = parse(before);
    SETTINGS fresh = parse(after);
    char keys[256] = "";

    settings_each_needing_restart(running, fresh, append_key, keys);
    assert_string_equal(keys, expected);
}

TEST(a_reload_names_only_the_settings_that_need_a_restart)
{
    assert_restart_for("",
                       "display = { farewell = \"\"; heal_interval = 5.0; };"
                       "backlight = { idle_timeout = 1; };"
                       "sources = ({ name = \"a\"; file = \"f\"; });" PAGE("text = \"a\";"),
                       "");
    assert_restart_for("", "display = { size = \"8x2\"; }; http = { listen = \"[::1]:1\"; };",
                       "display.size http.listen ");
    assert_restart_for("", "display = { module = \"EDM1602-03\"; };", "display.module ");
    assert_restart_for(GPIO("backlight = 1;", ""), GPIO("", ""), "display.gpio.backlight ");
    assert_restart_for("", "lcdproc = { encoding = \"utf-8\"; };", "lcdproc ");
    assert_restart_for("buttons = ({ line = 1; chip = \"c\"; key = \"a\"; });",
                       "buttons = ({ line = 1; chip = \"c\"; key = \"b\"; });", "buttons ");
}

TEST(libconfig_finds_no_syntax_error_in_what_the_prescan_passes)
{
    static const char *const pieces[] = {
        "a=", "b:", "1",  "-2.5", "0x1F", "true", "\"s\"", ";",  ",",   "(",  ")",     "[", "]",
        "{",  "}",  "\n", "#c\n", "/**/", " ",    "\"",    "\\", "1e3", ".5", "true=", "+"};
    struct random random = {.state = 7};
    unsigned passed = 0;

    for (int round = 0; round < 100000; round++) {
        char text[128] = "z=", *end = text + 2;
        AUTO_FREE char *clean = NULL;
        struct settings *settings;
        struct problem problem;
        unsigned line;

        for (int i = random_below(&random, 8); i >= 0; i--)
            end = stpcpy(end, pieces[random_below(&random, ARRAY_SIZE(pieces))]);
        if (prescan(text, &clean, &line, &problem) < 0)
            continue;
        passed++;
        assert_int_equal(settings_parse(&settings, text, end - text, "f", &problem) < 0, true);
        if (strstr(problem.detail, "syntax error"))
            fail_msg("%s\nbecame\n%s", text, clean);
    }
    assert_true(passed > 1000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_empty_file_is_a_simulated_panel_on_loopback),
        cmocka_unit_test(what_libconfig_versions_read_differently_is_refused),
        cmocka_unit_test(what_libconfig_would_drop_in_silence_is_refused),
        cmocka_unit_test(a_syntax_error_says_what_is_wrong),
        cmocka_unit_test(a_file_reads_the_same_however_it_is_typed),
        cmocka_unit_test(times_are_whole_or_fractional_and_keywords_take_any_case),
        cmocka_unit_test(a_wrong_setting_gives_its_line_its_key_and_what_is_allowed),
        cmocka_unit_test(a_fault_within_a_page_or_glyph_is_traced_to_its_line),
        cmocka_unit_test(a_name_is_used_once),
        cmocka_unit_test(a_list_past_its_limit_is_refused),
        cmocka_unit_test(a_module_sets_size_and_timing),
        cmocka_unit_test(gpio_is_polled_only_with_an_rw_line),
        cmocka_unit_test(wiring_that_cannot_work_is_refused),
        cmocka_unit_test(a_backpack_has_the_usual_address_and_map_of_its_chip),
        cmocka_unit_test(a_listener_beyond_loopback_needs_a_token_or_consent),
        cmocka_unit_test(paths_follow_systemd_and_an_empty_one_is_off),
        cmocka_unit_test(a_path_that_counts_on_a_shell_is_refused),
        cmocka_unit_test(a_button_takes_the_panels_chip_and_a_line_of_its_own),
#ifdef LCDD_HAVE_MQTT
        cmocka_unit_test(a_broker_has_the_port_of_its_transport_and_checked_names),
#else
        cmocka_unit_test(a_build_without_mqtt_says_so),
#endif
        cmocka_unit_test(a_source_has_one_origin),
        cmocka_unit_test(a_reload_names_only_the_settings_that_need_a_restart),
        cmocka_unit_test(libconfig_finds_no_syntax_error_in_what_the_prescan_passes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

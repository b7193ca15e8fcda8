#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/file.h"
#include "panel/light/sysfs_light.h"
#include "support/colors.h"
#include "support/unit.h"

#define AT(percent) ((struct lighting){.dimmed_by = FULL_BRIGHTNESS - (percent)})
#define RIG_TEST(name) cmocka_unit_test_setup_teardown(name, enter_folder, leave_folder)

static char folder[PATH_MAX];
static struct problem problem;
static struct lamp lamp;

static int enter_folder(UNUSED void **state)
{
    snprintf(folder, sizeof folder, "%s/lcdd-sysfs-XXXXXX", getenv("TMPDIR") ?: "/tmp");
    return mkdtemp(folder) ? chdir(folder) : -1;
}

static int remove_entry(const char *path, UNUSED const struct stat *status, UNUSED int type,
                        UNUSED struct FTW *walk)
{
    return remove(path);
}

static int leave_folder(UNUSED void **state)
{
    return nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void put(const char *path, const char *text)
{
    assert_int_equal(file_make_parents(path), 0);
    assert_int_equal(file_replace(path, text, strlen(text)), 0);
}

static bool holds(const char *path, const char *wanted)
{
    AUTO_FREE char *text = NULL;

    return file_read(path, 100, &text, NULL) == 0 && streq(strtok(text, "\n") ?: "", wanted);
}

static int set(const char *device, struct lighting lighting, bool lit)
{
    return sysfs_light_set(&(struct dimmer_settings){(char *)device, false}, lighting, lit, &lamp,
                           &problem);
}

static void put_led(const char *most)
{
    put("./leds/pwm0/max_brightness", most);
    put("./leds/pwm0/brightness", "7\n");
}

static void put_channel(const char *period)
{
    put("./pwmchip2/pwm1/period", period);
    put("./pwmchip2/pwm1/duty_cycle", "0\n");
    put("./pwmchip2/pwm1/enable", "0\n");
}

TEST(an_led_is_scaled_to_its_range_and_a_glow_never_rounds_to_dark)
{
    put_led("15\n");
    assert_int_equal(set("./leds/pwm0/", AT(40), true), 0);
    assert_true(holds("leds/pwm0/brightness", "6") && lamp.dims && lamp.colors == LAMP_ONE_COLOR);
    set("./leds/pwm0", (struct lighting){.off_brightness = 1}, false);
    assert_true(holds("leds/pwm0/brightness", "1"));
    set("./leds/pwm0", AT(40), false);
    assert_true(holds("leds/pwm0/brightness", "0"));
}

TEST(an_led_with_one_step_is_a_switch)
{
    put_led("1\n");
    set("./leds/pwm0", (struct lighting){.off_brightness = 50}, false);
    assert_true(holds("leds/pwm0/brightness", "0") && !lamp.dims);
    set("./leds/pwm0", AT(10), true);
    assert_true(holds("leds/pwm0/brightness", "1"));
}

TEST(a_multicolor_led_takes_the_color_in_its_own_order)
{
    put_led("100\n");
    put("./leds/pwm0/multi_index", "green blue white red\n");
    put("./leds/pwm0/multi_intensity", "1 1 1 1\n");
    set("./leds/pwm0", (struct lighting){25, .has_color = true, COLOR_AMBER}, true);
    assert_true(holds("leds/pwm0/multi_intensity", "50 0 0 100") &&
                holds("leds/pwm0/brightness", "75"));
    assert_int_equal(lamp.colors, LAMP_ANY_COLOR);
}

TEST(a_blanked_backlight_device_is_powered)
{
    put_led("255\n");
    put("./leds/pwm0/bl_power", "4\n");
    set("./leds/pwm0", AT(100), true);
    assert_true(holds("leds/pwm0/bl_power", "0") && holds("leds/pwm0/brightness", "255"));
}

TEST(a_pwm_channel_is_exported_from_whichever_chip_matches_and_then_set_up)
{
    put("./pwmchip2/export", "");
    assert_int_equal(set("./pwmchip*/pwm1", AT(30), true), -ENOENT);
    assert_true(holds("pwmchip2/export", "1"));
    put_channel("0\n");
    assert_int_equal(set("./pwmchip*/pwm1", AT(30), true), 0);
    assert_true(holds("pwmchip2/pwm1/period", "1000000") &&
                holds("pwmchip2/pwm1/duty_cycle", "300000") && holds("pwmchip2/pwm1/enable", "1") &&
                lamp.dims);
    set("./pwmchip2/pwm1", AT(30), false);
    assert_true(holds("pwmchip2/pwm1/duty_cycle", "0") && holds("pwmchip2/pwm1/enable", "1"));
    set("./pwmchip2", AT(30), true);
    assert_true(holds("pwmchip2/export", "0"));
}

TEST(a_period_that_is_set_stays_and_active_low_inverts_the_duty)
{
    put_channel("40000\n");
    sysfs_light_set(&(struct dimmer_settings){(char[]){"./pwmchip2/pwm1"}, true}, AT(25), true,
                    &lamp, &problem);
    assert_true(holds("pwmchip2/pwm1/period", "40000") &&
                holds("pwmchip2/pwm1/duty_cycle", "30000"));
}

TEST(what_is_missing_is_named)
{
    assert_int_equal(set("./leds/pwm0", AT(1), true), -ENOENT);
    assert_string_equal(problem.detail, "there is no ./leds/pwm0");
    put_led("1\n");
    assert_int_equal(set("./leds", AT(1), true), -ENOENT);
    assert_non_null(strstr(problem.detail, "cannot read ./leds/max_brightness"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(an_led_is_scaled_to_its_range_and_a_glow_never_rounds_to_dark),
        RIG_TEST(an_led_with_one_step_is_a_switch),
        RIG_TEST(a_multicolor_led_takes_the_color_in_its_own_order),
        RIG_TEST(a_blanked_backlight_device_is_powered),
        RIG_TEST(a_pwm_channel_is_exported_from_whichever_chip_matches_and_then_set_up),
        RIG_TEST(a_period_that_is_set_stays_and_active_low_inverts_the_duty),
        RIG_TEST(what_is_missing_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include <errno.h>

#include "panel/frame.h"
#include "support/colors.h"
#include "support/unit.h"

#define assert_color(color, text)                                                                  \
    assert_string_equal(color_format(color, (char[COLOR_TEXT_SIZE]){0}), text)

static struct color parsed(const char *text)
{
    struct problem problem;
    struct color color;

    assert_int_equal(color_parse(&color, text, NULL, &problem), 0);
    return color;
}

static struct lighting colored(const char *text)
{
    return (struct lighting){.has_color = true, .color = parsed(text)};
}

TEST(a_color_is_a_name_or_hex_in_any_letter_case)
{
    assert_color(parsed("Red"), "#ff0000");
    assert_color(parsed("pink"), "#ff4080");
    assert_color(parsed("#12aBcD"), "#12abcd");
    assert_color(parsed("#1aF"), "#11aaff");
    assert_true(color_equal(parsed("amber"), COLOR_AMBER));
}

TEST(anything_else_is_refused_with_advice)
{
    static const char *const wrong[] = {"", "#", "#1234", "#1234567", "#12345g", "123456", NULL};
    struct problem problem;
    struct color color;

    for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
        assert_int_equal(color_parse(&color, wrong[i], "color", &problem), -EINVAL);
        assert_non_null(strstr(problem.detail, "magenta, pink, or \"#rrggbb\""));
    }
    assert_int_equal(color_parse(&color, "gren", "color", &problem), -EINVAL);
    assert_non_null(strstr(problem.detail, "did you mean \"green\""));
}

TEST(zeroed_it_is_a_plain_light)
{
    assert_color(lighting_levels(&(struct lighting){0}, true), "#ffffff");
    assert_color(lighting_levels(&(struct lighting){0}, false), "#000000");
}

TEST(levels_are_the_color_at_its_brightness_and_a_faint_one_still_glows)
{
    struct lighting lighting = colored("#ff1000");

    lighting.dimmed_by = 50;
    lighting.off_brightness = 1;
    assert_color(lighting_levels(&lighting, true), "#800800");
    assert_color(lighting_levels(&lighting, false), "#030100");
}

TEST(a_lamp_that_cannot_dim_is_on_when_lit_and_off_otherwise)
{
    struct lighting wanted = {.dimmed_by = 90, .off_brightness = 20, true, COLOR_RED};
    struct switches switches = {.lighting = lighting_fit(wanted, (struct lamp){0})};

    assert_true(lighting_equal(&switches.lighting, &(struct lighting){0}));
    assert_false(switches_give_light(&switches));
    switches.lighting = lighting_fit(wanted, (struct lamp){.dims = true});
    assert_true(switches_give_light(&switches));
}

TEST(three_switched_leds_show_the_nearest_color)
{
    struct lamp lamp = {.colors = LAMP_SEVEN_COLORS};

    assert_color(lighting_fit(colored("amber"), lamp).color, "#ffff00");
    assert_color(lighting_fit(colored("#200008"), lamp).color, "#ff0000");
    assert_color(lighting_fit(colored("purple"), lamp).color, "#ff00ff");
    assert_color(lighting_fit(colored("#000"), lamp).color, "#000000");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_color_is_a_name_or_hex_in_any_letter_case),
        cmocka_unit_test(anything_else_is_refused_with_advice),
        cmocka_unit_test(zeroed_it_is_a_plain_light),
        cmocka_unit_test(levels_are_the_color_at_its_brightness_and_a_faint_one_still_glows),
        cmocka_unit_test(a_lamp_that_cannot_dim_is_on_when_lit_and_off_otherwise),
        cmocka_unit_test(three_switched_leds_show_the_nearest_color),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

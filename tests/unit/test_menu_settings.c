/* lcdproc.menu_keys, and its default. */
#include <stdio.h>

#include "config/key_roles.h"
#include "config/settings.h"
#include "support/unit.h"

#define BUTTON(line, key) "{ chip = \"c\"; line = " #line "; key = \"" key "\"; }"

/* The roles, or -1 with the problem. */
static int roles_of(const char *group, const char *buttons, struct problem *problem)
{
    struct settings *settings;
    char text[512];
    int size = snprintf(text, sizeof text, "lcdproc = { %s }; buttons = (%s);", group, buttons);

    if (settings_parse(&settings, text, size, "f", problem) < 0)
        return -1;

    int roles = (int)settings->lcdproc.menu_roles;
    settings_free(settings);
    return roles;
}

TEST(menus_count_on_the_buttons_if_those_suffice_and_else_on_all_six_keys)
{
    struct problem problem;

    assert_int_equal(roles_of("", "", &problem), ROLES_ALL);
    assert_int_equal(roles_of("", BUTTON(1, "Menu") "," BUTTON(2, "Enter"), &problem), ROLES_ALL);
    assert_int_equal(
        roles_of("", BUTTON(1, "Escape") "," BUTTON(2, "Enter") "," BUTTON(3, "Down"), &problem),
        ROLE_MENU | ROLE_ENTER | ROLE_DOWN);
}

TEST(a_list_of_keys_must_reach_every_item_or_be_empty)
{
    struct problem problem;

    assert_int_equal(
        roles_of("menu_keys = [\"menu\", \"Enter\", \"Up\", \"Right\"];", "", &problem),
        ROLE_MENU | ROLE_ENTER | ROLE_UP | ROLE_RIGHT);
    assert_int_equal(roles_of("menu_keys = [];", "", &problem), ROLE_NONE);
    assert_int_equal(roles_of("menu_keys = [\"Enter\", \"Up\"];", "", &problem), -1);
    assert_non_null(after_prefix(problem.detail, "f:1: lcdproc.menu_keys: menus need \"Menu\""));
    assert_int_equal(roles_of("menu_keys = [\"Menu\", \"Entre\"];", "", &problem), -1);
    assert_non_null(after_prefix(problem.detail, "f:1: lcdproc.menu_keys[1]: "));
    assert_int_equal(roles_of("menu_keys = \"Menu\";", "", &problem), -1);
    assert_non_null(strstr(problem.detail, "[\"Menu\", \"Enter\", \"Up\", \"Down\"]"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(menus_count_on_the_buttons_if_those_suffice_and_else_on_all_six_keys),
        cmocka_unit_test(a_list_of_keys_must_reach_every_item_or_be_empty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

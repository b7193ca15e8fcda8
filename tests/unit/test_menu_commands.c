/* The five commands, their refusals, and the limits. */
#include <stdio.h>

#include "support/menu_rig.h"
#include "support/unit.h"

#define ASSERT_REPLIES(client, replies, ...)                                                       \
    assert_string_equal(rig_ask(&rig, &rig.client, __VA_ARGS__), replies)

TEST(a_refused_first_item_leaves_no_root_behind)
{
    RIG(rig, 16, 2);

    ASSERT_REPLIES(first, "huh? You need to give your client a name first|", "menu_add_item");
    menu_rig_init(&rig, FOUR_KEYS);
    ASSERT_REPLIES(first, "huh? Cannot find menu id|huh? Invalid menuitem type|",
                   "menu_add_item up halt action\nmenu_add_item {} halt Action");
    ASSERT_REPLIES(first, "huh? Item id already in use|", "menu_add_item {} " ROOT_ID " menu");
    assert_false(menus_exist(&rig.clients.menus));
    ASSERT_REPLIES(first, "huh? Client has no menu|success|", "menu_del_item x\nmenu_set_main {}");
}

TEST(only_a_menu_takes_items)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);

    menu_rig_do(&rig, "menu_add_item " ROOT_ID " halt action");
    ASSERT_REPLIES(first, "huh? Cannot find menu id|", "menu_add_item halt now action");
}

TEST(ids_are_private_to_their_client)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);

    menu_rig_do(&rig, "menu_add_item {} halt action");
    ASSERT_REPLIES(second, "huh? Cannot find menu id|success|",
                   "menu_goto halt\nmenu_add_item {} own action");
    ASSERT_REPLIES(second, "huh? Cannot find successor 'halt' for item 'own'|success|success|",
                   "menu_set_item {} own -next halt\nmenu_add_item {} halt action");
}

TEST(the_later_protocol_needs_no_parent_and_closes_with_quit)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);

    menu_rig_do(&rig, "menu_add_item {} a action\nmenu_add_item {} b action\n"
                      "menu_add_item {} c action\nmenu_goto {}");
    menu_rig_do(&rig, "menu_del_item a\nmenu_del_item made_up b\nmenu_set_item made_up c -text C");
    ASSERT_GLASS("██ One █████████|>C              ");
    ASSERT_REPLIES(first, "menuevent leave " ROOT_ID "|success|", "menu_goto _quit_");
    assert_null(rig.clients.menus.open);
}

TEST(a_bad_option_has_its_line_and_the_rest_still_apply)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);

    ASSERT_REPLIES(first,
                   "huh? Could not interpret value at option: \"-value\"|"
                   "huh? Option not valid for menuitem type: \"-v6\"|"
                   "huh? Found non-option: \"true\"|"
                   "huh? Value out of range at option: \"-stepsize\"|"
                   "huh? Missing value at option: \"-maxtext\"|success|",
                   "menu_add_item {} fan slider -value {} -v6 true -text Fan -stepsize 2147483648 "
                   "-value 010 -maxtext");
    menu_rig_do(&rig, "menu_goto {}");
    ASSERT_GLASS("██ One █████████|>Fan          8 ");
}

TEST(values_are_held_to_their_limits_after_each_option)
{
    MENU_RIG(rig, 16, 4, FOUR_KEYS);

    menu_rig_do(&rig, "menu_add_item {} s slider S -value 700 -maxvalue 900\n"
                      "menu_add_item {} r ring R -strings a\\tb\\tc -value -1\n"
                      "menu_add_item {} a alpha A -value äöüß -maxlength 3 -maxlength 9\n"
                      "menu_goto {}");
    ASSERT_GLASS("██ One █████████|>S          100 | R            c | A          äöü ");
    menu_rig_do(&rig, "menu_set_item {} r -strings x\\ty");
    assert_non_null(strstr(menu_rig_look(&rig), " R            x "));
}

TEST(events_cut_ids_and_values_at_40_bytes_between_characters)
{
    MENU_RIG(rig, 16, 2, SIX_KEYS);
    char expected[100];

    menu_rig_do(&rig,
                "menu_add_item {} %050d alpha -maxlength 60 -value %039déé -next _none_\n"
                "menu_goto %050d",
                0, 1, 0);
    snprintf(expected, sizeof expected, "update %040d %039d|", 0, 1);
    ASSERT_EVENTS("Enter", expected);
}

TEST(a_value_goes_back_in_the_encoding_that_it_came_in)
{
    static const struct {
        enum lcdproc_encoding encoding;
        const char *value, *shown;
    } cases[] = {{LCDPROC_AUTO, "Bär", "| Bär "},
                 {LCDPROC_AUTO, "B\xe4r", "| Bär "},
                 {LCDPROC_LATIN1, "Bär", "| BÃ¤r "},
                 {LCDPROC_RAW, "B\xe1r", "| B\U0010FEE1r "}};

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        MENU_RIG(rig, 16, 2, SIX_KEYS);

        rig.clients.encoding = cases[i].encoding;
        menu_rig_do(&rig, "menu_add_item {} a alpha -value %s -next _none_\nmenu_goto a",
                    cases[i].value);
        assert_non_null(strstr(menu_rig_look(&rig), cases[i].shown));
        assert_string_equal(
            after_prefix(after_prefix(menu_rig_press(&rig, "Enter"), "update a "), cases[i].value),
            "|");
    }
}

TEST(menus_hold_their_keys_only_while_there_are_any)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);
    const char *reserve = "client_add_key Escape Up\nclient_del_key Escape Up\n"
                          "client_add_key -exclusively Enter Left\nclient_del_key Enter Left";

    menu_rig_do(&rig, "menu_add_item {} a action");
    ASSERT_REPLIES(second,
                   "huh? Could not reserve key \"Escape\"|success|success|"
                   "huh? Could not reserve key \"Enter\"|success|success|",
                   "%s", reserve);
    menu_rig_do(&rig, "menu_del_item a");
    ASSERT_REPLIES(second, "success|success|success|success|", "%s", reserve);
}

TEST(without_keys_there_are_no_menus)
{
    MENU_RIG(rig, 16, 2, "");

    ASSERT_REPLIES(first, "huh? menus are off, as lcdproc.menu_keys is empty|",
                   "menu_add_item {} a action");
}

TEST(items_and_depth_have_their_limits)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);

    menu_rig_do(&rig, "menu_add_item {} 1 menu");
    for (int id = 2; id <= 1000; id++)
        menu_rig_do(&rig, "menu_add_item %d %d menu", MIN(id - 1, 15), id);
    ASSERT_REPLIES(first, "huh? at the limit of 1000 menu items|", "menu_add_item {} a action");
    ASSERT_REPLIES(second, "success|", "menu_add_item {} a action");
    menu_rig_do(&rig, "menu_del_item 1000");
    ASSERT_REPLIES(first, "huh? over the limit of 16 levels of menus|success|",
                   "menu_add_item 16 a action\nmenu_add_item 15 a action");
}

TEST(a_text_and_all_menus_together_have_their_limits)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);
    int id = 0;

    ASSERT_REPLIES(first, "huh? over the limit of 4096 characters a row|success|",
                   "menu_add_item {} long action %04097d", 0);
    while (
        streq(rig_ask(&rig, &rig.first, "menu_add_item {} %d action %04096d", id, 0), "success|"))
        id++;
    assert_non_null(after_prefix(rig.replies, "huh? over the limit of 1 MiB of menus|"));
    assert_in_range(rig.clients.menus.bytes, MENU_MOST_BYTES - 4300, MENU_MOST_BYTES);
    ASSERT_REPLIES(second, "huh? over the limit of 1 MiB of menus|",
                   "menu_add_item {} %05000d action", 0);
    assert_null(menus_root_of(&rig.clients.menus, &rig.second));
    menu_rig_do(&rig, "menu_del_item " ROOT_ID);
    assert_int_equal(rig.clients.menus.bytes, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_refused_first_item_leaves_no_root_behind),
        cmocka_unit_test(only_a_menu_takes_items),
        cmocka_unit_test(ids_are_private_to_their_client),
        cmocka_unit_test(the_later_protocol_needs_no_parent_and_closes_with_quit),
        cmocka_unit_test(a_bad_option_has_its_line_and_the_rest_still_apply),
        cmocka_unit_test(values_are_held_to_their_limits_after_each_option),
        cmocka_unit_test(events_cut_ids_and_values_at_40_bytes_between_characters),
        cmocka_unit_test(a_value_goes_back_in_the_encoding_that_it_came_in),
        cmocka_unit_test(menus_hold_their_keys_only_while_there_are_any),
        cmocka_unit_test(without_keys_there_are_no_menus),
        cmocka_unit_test(items_and_depth_have_their_limits),
        cmocka_unit_test(a_text_and_all_menus_together_have_their_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

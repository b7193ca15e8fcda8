/* Sliders, and the editors of numbers, text and addresses. */
#include "support/menu_rig.h"
#include "support/unit.h"

/* It stays open when it is confirmed, so that the events are only its own. */
static void open_item(struct rig *rig, const char *type, const char *options)
{
    menu_rig_do(rig, "menu_add_item {} x %s Label -next _none_ %s\nmenu_goto x", type, options);
}

TEST(a_slider_is_exact_to_the_dot_and_reports_each_press)
{
    MENU_RIG(rig, 12, 2, SIX_KEYS);

    open_item(&rig, "slider",
              "-minvalue -10 -maxvalue 40 -value 3 -stepsize 20 -mintext - -maxtext +");
    ASSERT_GLASS("Label       |-██▋       +");
    ASSERT_EVENTS("Up Right Up Left", "plus x 23|plus x 40|plus x 40|minus x 20|");
    ASSERT_EVENTS("Menu", "leave x|enter " ROOT_ID "|");
    ASSERT_GLASS("██ One █████|>Label   20 ");
}

TEST(with_one_direction_a_slider_goes_round)
{
    MENU_RIG(rig, 12, 2, THREE_KEYS);

    open_item(&rig, "slider", "-value 99");
    ASSERT_EVENTS("Up Up Up", "plus x 100|plus x 0|plus x 1|");
}

TEST(a_slider_takes_equal_limits_and_the_widest_ones)
{
    MENU_RIG(rig, 8, 4, FOUR_KEYS);

    open_item(&rig, "slider", "-minvalue 5 -maxvalue 5");
    ASSERT_EVENTS("Up Down", "plus x 5|minus x 5|");
    ASSERT_GLASS("Label   |        | ██████ |        ");
    menu_rig_do(&rig, "menu_set_item {} x -minvalue -2147483648 -maxvalue 2147483647 "
                      "-stepsize 2147483647");
    ASSERT_GLASS("Label   |        | ███    |        ");
    ASSERT_EVENTS("Up Down Down Down",
                  "plus x 2147483647|minus x 0|minus x -2147483647|minus x -2147483648|");
}

TEST(without_a_right_key_enter_walks_to_the_blank_and_confirms_there)
{
    MENU_RIG(rig, 8, 2, FOUR_KEYS);

    open_item(&rig, "numeric", "-value 19");
    ASSERT_EVENTS("Up Enter Up", "");
    ASSERT_GLASS("Label   | 2      @3,2");
    ASSERT_EVENTS("Up Enter", "");
    ASSERT_EVENTS("Enter", "update x 20|");
}

TEST(the_menu_key_first_undoes_and_then_leaves_without_saving)
{
    MENU_RIG(rig, 8, 2, SIX_KEYS);

    open_item(&rig, "numeric", "-value 19");
    ASSERT_EVENTS("5 5 Menu", "");
    ASSERT_GLASS("Label   | 19     @2,2");
    ASSERT_EVENTS("Up Menu Enter", "leave x|enter " ROOT_ID "|leave " ROOT_ID "|enter x|");
    ASSERT_GLASS("Label   | 19     @2,2");
}

TEST(a_signed_number_reaches_both_of_its_limits)
{
    MENU_RIG(rig, 12, 4, SIX_KEYS);

    open_item(&rig, "numeric", "-minvalue -5 -maxvalue 40");
    ASSERT_EVENTS("9 Down Right 5 Enter", "update x -5|");
    ASSERT_EVENTS("6 Enter", "");
    ASSERT_GLASS("Label       |            | -56        |Out of range@2,3");
    ASSERT_EVENTS("Up Right 4 0 Enter", "update x 40|");
    ASSERT_EVENTS("Up", "");
    ASSERT_GLASS("Label       |            | +40        |Too long    @2,3");
    ASSERT_EVENTS("Right Up Up Up Up Up Up Enter", "");
    ASSERT_GLASS("Label       |            | +          |Out of range@2,3");
}

TEST(a_place_runs_through_what_is_allowed_once_each)
{
    MENU_RIG(rig, 8, 1, SIX_KEYS);

    open_item(&rig, "alpha", "-allow_caps false -allowed_extra 9é -value Q");
    menu_rig_press(&rig, "Up");
    ASSERT_GLASS(" 0      @2,1");
    menu_rig_press(&rig, "Down Down");
    ASSERT_GLASS(" é      @2,1");
    ASSERT_EVENTS("Down Up Right Q 7 é Enter", "update x é7é|");
}

TEST(the_rest_of_a_text_is_lost_only_if_the_place_is_left_blank)
{
    MENU_RIG(rig, 8, 1, SIX_KEYS);

    open_item(&rig, "alpha", "-value BAKE");
    ASSERT_EVENTS("Right Down Down Enter", "update x B/KE|");
    ASSERT_EVENTS("Up Left Right Up Enter", "update x BA|");
}

TEST(a_text_that_is_too_short_is_not_confirmed)
{
    MENU_RIG(rig, 12, 4, SIX_KEYS);

    open_item(&rig, "alpha", "-minlength 2");
    ASSERT_EVENTS("K Enter", "");
    ASSERT_GLASS("Label       |            | K          |Too short   @3,3");
    ASSERT_EVENTS("9 Enter", "update x K9|");
    ASSERT_GLASS("Label       |            | K9         |            @4,3");
}

TEST(the_longest_text_slides_under_its_cursor)
{
    MENU_RIG(rig, 8, 1, SIX_KEYS);

    open_item(&rig, "alpha", "-maxlength 1000");
    for (int i = 0; i < 500; i++)
        menu_rig_press(&rig, "A B");
    ASSERT_GLASS(" ABABAB @8,1");
    menu_rig_press(&rig, "Left Left Left Z Right Right Right");
    ASSERT_GLASS(" BABAZAB@8,1");
    menu_rig_press(&rig, "C C");
    ASSERT_GLASS(" ABABABA@2,1");
}

TEST(a_password_is_masked_in_the_list_too)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);

    open_item(&rig, "alpha", "-value OPEN -password_char #");
    ASSERT_GLASS("Label           | ####           @2,2");
    menu_rig_press(&rig, "Menu");
    ASSERT_GLASS("██ One █████████|>Label     #### ");
}

TEST(an_option_restarts_the_edit)
{
    MENU_RIG(rig, 8, 2, SIX_KEYS);

    open_item(&rig, "alpha", "-value AB");
    menu_rig_press(&rig, "X Y Z");
    assert_string_equal(menu_rig_do(&rig, "menu_set_item {} x -maxlength 1"), "");
    ASSERT_GLASS("Label   | A      @2,2");
}

TEST(an_address_steps_by_the_weight_of_each_place)
{
    MENU_RIG(rig, 16, 4, SIX_KEYS);

    open_item(&rig, "ip", "-value 172.016.0.9");
    ASSERT_EVENTS("Up Right Right Right Right Down Down Enter", "update x 0.255.0.9|");
    ASSERT_EVENTS("Left Left Up 7 3 Enter", "");
    ASSERT_GLASS("Label           |                | 007.355.000.009|Invalid Address @7,3");
    ASSERT_EVENTS("Left Down Enter", "update x 7.255.0.9|");
}

TEST(a_short_v6_address_is_expanded_and_what_is_no_address_becomes_zeros)
{
    MENU_RIG(rig, 40, 2, SIX_KEYS);

    open_item(&rig, "ip", "-value 2001:db8::a -v6 true");
    ASSERT_EVENTS("Right Right Right Right Down Enter", "update x 2001:ffff:0:0:0:0:0:a|");
    ASSERT_EVENTS("C Enter", "update x 2001:cfff:0:0:0:0:0:a|");
    menu_rig_do(&rig, "menu_set_item {} x -v6 false");
    ASSERT_EVENTS("Enter", "update x 0.0.0.0|");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slider_is_exact_to_the_dot_and_reports_each_press),
        cmocka_unit_test(with_one_direction_a_slider_goes_round),
        cmocka_unit_test(a_slider_takes_equal_limits_and_the_widest_ones),
        cmocka_unit_test(without_a_right_key_enter_walks_to_the_blank_and_confirms_there),
        cmocka_unit_test(the_menu_key_first_undoes_and_then_leaves_without_saving),
        cmocka_unit_test(a_signed_number_reaches_both_of_its_limits),
        cmocka_unit_test(a_place_runs_through_what_is_allowed_once_each),
        cmocka_unit_test(the_rest_of_a_text_is_lost_only_if_the_place_is_left_blank),
        cmocka_unit_test(a_text_that_is_too_short_is_not_confirmed),
        cmocka_unit_test(the_longest_text_slides_under_its_cursor),
        cmocka_unit_test(a_password_is_masked_in_the_list_too),
        cmocka_unit_test(an_option_restarts_the_edit),
        cmocka_unit_test(an_address_steps_by_the_weight_of_each_place),
        cmocka_unit_test(a_short_v6_address_is_expanded_and_what_is_no_address_becomes_zeros),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Moving through menus: the list, where keys lead, and what a client's changes do to it. */
#include "lcdproc/menu/menu_keys.h"
#include "lcdproc/menu/menu_list.h"
#include "support/menu_rig.h"
#include "support/random.h"
#include "support/unit.h"

static void add_router(struct rig *rig)
{
    menu_rig_do(rig, "menu_add_item {} ping action Ping\n"
                     "menu_add_item {} wifi checkbox Wi-Fi\n"
                     "menu_add_item {} band ring Band -strings 2.4\\t5\\t6\n"
                     "menu_add_item {} power menu Power\n"
                     "menu_add_item power no action No -next _close_\n"
                     "menu_add_item power yes action Yes -menu_result quit\n"
                     "menu_set_main {}");
}

TEST(the_top_menu_lists_the_clients_oldest_first)
{
    MENU_RIG(rig, 16, 4, FOUR_KEYS);

    assert_false(menus_press(&rig.clients.menus, "Menu", 0));
    rig_ask(&rig, &rig.second, "menu_add_item {} a action");
    menu_rig_do(&rig, "menu_add_item {} a action");
    assert_false(menus_press(&rig.clients.menus, "Enter", 0));
    ASSERT_EVENTS("Escape", "");
    ASSERT_GLASS("██ Menu ████████|>Two >          | One >          |                ");
    ASSERT_EVENTS("Down Enter Menu", "enter " ROOT_ID "|leave " ROOT_ID "|");
    assert_string_equal(rig_ask(&rig, &rig.second, "\n"), "");
    ASSERT_EVENTS("Menu", "");
    assert_null(rig.clients.menus.open);
}

TEST(a_list_scrolls_just_enough_and_wraps)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);

    add_router(&rig);
    menu_rig_press(&rig, "Menu");
    ASSERT_GLASS("██ One █████████|>Ping          ↓");
    menu_rig_press(&rig, "Up");
    ASSERT_GLASS(" Band       2.4↑|>Power >        ");
    menu_rig_press(&rig, "Up Up");
    ASSERT_GLASS(">Wi-Fi        □↑| Band       2.4↓");
    menu_rig_press(&rig, "Down Down Down");
    ASSERT_GLASS("██ One █████████|>Ping          ↓");
}

TEST(a_single_row_shows_the_selected_item)
{
    MENU_RIG(rig, 8, 1, FOUR_KEYS);

    add_router(&rig);
    menu_rig_press(&rig, "Menu");
    ASSERT_GLASS(">Ping  ↓");
    menu_rig_press(&rig, "Up");
    ASSERT_GLASS(">Power ↑");
}

TEST(a_short_list_stays_at_the_top_and_a_hidden_item_takes_no_row)
{
    MENU_RIG(rig, 12, 4, FOUR_KEYS);

    menu_rig_do(&rig, "menu_add_item {} h action H -is_hidden true\nmenu_add_item {} c checkbox C\n"
                      "menu_add_item {} a action A\nmenu_goto {}");
    menu_rig_press(&rig, "Up");
    ASSERT_GLASS("██ One █████| C        □ |>A          |            ");
}

TEST(checkboxes_and_rings_step_both_ways_and_only_enter_follows_next)
{
    MENU_RIG(rig, 16, 2, SIX_KEYS);

    add_router(&rig);
    menu_rig_do(&rig, "menu_set_item {} band -next _quit_\nmenu_goto wifi");
    ASSERT_EVENTS("Enter Right Left", "update wifi on|update wifi off|update wifi on|");
    menu_rig_do(&rig, "menu_set_item {} wifi -allow_gray true");
    ASSERT_EVENTS("Enter Enter", "update wifi gray|update wifi off|");
    ASSERT_EVENTS("Down Left Right Enter",
                  "update band 2|update band 0|update band 1|leave " ROOT_ID "|");
}

TEST(a_key_that_menus_do_not_count_on_is_not_theirs)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);

    add_router(&rig);
    menu_rig_do(&rig, "menu_goto wifi");
    assert_false(menus_press(&rig.clients.menus, "Right", 0));
    assert_false(menus_press(&rig.clients.menus, "7", 0));
    assert_false(menus_press(&rig.clients.menus, "enter", 0));
}

TEST(a_menu_keeps_its_place_only_on_return_from_its_child)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);

    add_router(&rig);
    ASSERT_EVENTS("Menu Up Enter", "enter " ROOT_ID "|leave " ROOT_ID "|enter power|");
    ASSERT_EVENTS("Enter", "select no|leave power|enter " ROOT_ID "|");
    ASSERT_GLASS(" Band       2.4↑|>Power >        ");
    ASSERT_EVENTS("Enter Down Enter", "leave " ROOT_ID "|enter power|select yes|leave power|");
    menu_rig_press(&rig, "Menu Up Enter");
    ASSERT_GLASS("██ Power ███████|>No            ↓");
}

TEST(the_menu_key_follows_the_prev_of_the_selected_item_and_then_of_its_menu)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);

    add_router(&rig);
    menu_rig_do(&rig, "menu_set_item {} no -prev _none_\nmenu_goto power band");
    ASSERT_EVENTS("Menu", "");
    ASSERT_EVENTS("Down Menu", "leave power|enter " ROOT_ID "|");
    ASSERT_GLASS(" Wi-Fi        □↑|>Band       2.4↓");
    menu_rig_do(&rig, "menu_del_item band\nmenu_goto yes");
    ASSERT_EVENTS("Menu", "leave power|enter " ROOT_ID "|");
}

TEST(the_way_back_from_a_target_ends_at_its_row)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);

    add_router(&rig);
    menu_rig_do(&rig, "menu_set_item {} ping -next power");
    menu_rig_press(&rig, "Menu Enter Menu");
    ASSERT_GLASS(" Band       2.4↑|>Power >        ");
}

TEST(a_value_that_does_not_fit_gives_way_by_its_type)
{
    static const char *const cases[][2] = {
        {"ring Mode -strings Automatic", "|> Automatic     "},
        {"ring {Power saving} -strings on", "|>Power saving   "},
        {"ip Host -value 192.168.20.31", "|>Host  ...20.31 "},
        {"alpha Host -value WORKSTATION", "|>Host  WORKST.. "},
        {"numeric {Time limit} -value 100", "|>Time limit  .. "},
        {"numeric {Speed limit} -value 10", "|>Speed limit    "},
        {"checkbox {Start when idle} -value on", "|>Start when id☑ "},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        MENU_RIG(rig, 16, 2, FOUR_KEYS);

        menu_rig_do(&rig, "menu_add_item {} x %s\nmenu_goto {}", cases[i][0]);
        assert_string_equal(strchr(menu_rig_look(&rig), '|'), cases[i][1]);
    }
}

TEST(an_empty_menu_can_be_left)
{
    MENU_RIG(rig, 16, 2, SIX_KEYS);

    menu_rig_do(&rig, "menu_add_item {} empty menu Empty\nmenu_goto empty");
    ASSERT_EVENTS("Up Down Left Right Enter", "");
    ASSERT_GLASS("██ Empty ███████|                ");
    ASSERT_EVENTS("Menu", "leave empty|enter " ROOT_ID "|");
}

TEST(the_selection_stays_on_its_item_while_the_client_changes_others)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);

    add_router(&rig);
    menu_rig_do(&rig, "menu_goto band\nmenu_set_item {} ping -is_hidden true");
    ASSERT_EVENTS("Enter", "update band 1|");
    menu_rig_do(&rig, "menu_set_item {} ping -is_hidden false\nmenu_del_item wifi");
    ASSERT_EVENTS("Enter", "update band 2|");
    menu_rig_do(&rig, "menu_del_item band");
    ASSERT_EVENTS("Enter", "select ping|");
    menu_rig_do(&rig, "menu_del_item ping");
    ASSERT_GLASS("██ One █████████|>Power >        ");
}

TEST(deleting_what_is_open_opens_its_parent_and_the_last_item_closes_all)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);

    menu_rig_do(&rig, "menu_add_item {} a menu\nmenu_add_item a b menu\nmenu_add_item b c alpha\n"
                      "menu_set_main c\nmenu_goto c");
    assert_string_equal(menu_rig_do(&rig, "menu_del_item b"), "leave c|enter a|");
    assert_ptr_equal(rig.clients.menus.main, &rig.clients.menus.top);
    assert_string_equal(menu_rig_do(&rig, "menu_del_item a"),
                        "leave a|enter " ROOT_ID "|leave " ROOT_ID "|");
    assert_null(rig.clients.menus.open);
    assert_false(menus_exist(&rig.clients.menus));
}

TEST(a_menu_that_is_left_alone_for_five_minutes_closes_and_saves_nothing)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);
    struct menus *menus = &rig.clients.menus;
    const usec_t minute = 60 * USEC_PER_SEC;

    menu_rig_do(&rig, "menu_add_item {} port numeric -value 80\nmenu_set_main port");
    assert_true(menus_deadline(menus) == USEC_NEVER);
    menus_press(menus, "Menu", minute);
    menus_press(menus, "Up", 4 * minute);
    menus_press(menus, "Unrelated", 8 * minute);
    menus_expire(menus, 9 * minute - 1);
    assert_string_equal(menu_rig_do(&rig, "\n"), "enter port|");
    menus_expire(menus, 9 * minute);
    assert_string_equal(menu_rig_do(&rig, "\n"), "leave port|");
    assert_true(menus_deadline(menus) == USEC_NEVER);
    assert_int_equal(menus->main->value, 80);
}

TEST(only_a_long_title_on_the_glass_asks_for_frames)
{
    MENU_RIG(rig, 16, 2, FOUR_KEYS);

    menu_rig_do(&rig, "menu_add_item {} a action {Far too long for its row}\n"
                      "menu_add_item {} b action\nmenu_goto {}");
    menu_rig_look(&rig);
    assert_int_equal(rig.next_tick, -1);
    menu_rig_do(&rig, "menu_set_item {} " ROOT_ID " -text {A title that is long}");
    menu_rig_look(&rig);
    assert_true(rig.next_tick > 0);
    menu_rig_press(&rig, "Down");
    menu_rig_look(&rig);
    assert_int_equal(rig.next_tick, -1);
}

static void act_at_random(struct rig *rig, struct random *random)
{
    static const char *const options[] = {"-is_hidden true", "-is_hidden false", "-next _quit_",
                                          "-next 3",         "-value 1",         "-maxvalue 0"};
    unsigned id = random_below(random, 12), other = random_below(random, 12);
    unsigned kind = random_below(random, 16);

    if (kind < 4)
        rig_ask(rig, &rig->first, "menu_add_item {%.0u} %u %s x", other / 3, id,
                item_type_names[id < 4 ? ITEM_MENU : id - 4]);
    else if (kind < 6)
        rig_ask(rig, &rig->first, "menu_set_item {} %u %s", id, options[other % 6]);
    else if (kind < 8)
        rig_ask(rig, &rig->first, kind == 6 ? "menu_del_item %u" : "menu_goto %u", id);
    else
        menus_press(&rig->clients.menus, key_role_names[other % 6], 0);
}

TEST(whatever_happens_the_selection_is_in_view_and_the_menu_key_leads_out)
{
    static const struct size sizes[] = {{8, 1}, {16, 2}, {20, 4}};
    struct random random = {17};
    unsigned lists_seen = 0;

    for (size_t round = 0; round < 300; round++) {
        MENU_RIG(rig, sizes[round % 3].cols, sizes[round % 3].rows, SIX_KEYS);
        struct menus *menus = &rig.clients.menus;

        for (int step = 0; step < 100; step++) {
            act_at_random(&rig, &random);

            const char *glass = menu_rig_look(&rig);
            if (menus->open && menu_list_selected(menus->open)) {
                assert_true(glass[0] == '>' || strstr(glass, "|>"));
                assert_false(menu_list_selected(menus->open)->is_hidden);
                lists_seen++;
            }
        }
        for (int presses = 0; menus->open; presses++) {
            assert_true(presses < 8);
            menus_press(menus, "Menu", 0);
        }
    }
    assert_true(lists_seen > 5000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_top_menu_lists_the_clients_oldest_first),
        cmocka_unit_test(a_list_scrolls_just_enough_and_wraps),
        cmocka_unit_test(a_single_row_shows_the_selected_item),
        cmocka_unit_test(a_short_list_stays_at_the_top_and_a_hidden_item_takes_no_row),
        cmocka_unit_test(checkboxes_and_rings_step_both_ways_and_only_enter_follows_next),
        cmocka_unit_test(a_key_that_menus_do_not_count_on_is_not_theirs),
        cmocka_unit_test(a_menu_keeps_its_place_only_on_return_from_its_child),
        cmocka_unit_test(the_menu_key_follows_the_prev_of_the_selected_item_and_then_of_its_menu),
        cmocka_unit_test(the_way_back_from_a_target_ends_at_its_row),
        cmocka_unit_test(a_value_that_does_not_fit_gives_way_by_its_type),
        cmocka_unit_test(an_empty_menu_can_be_left),
        cmocka_unit_test(the_selection_stays_on_its_item_while_the_client_changes_others),
        cmocka_unit_test(deleting_what_is_open_opens_its_parent_and_the_last_item_closes_all),
        cmocka_unit_test(a_menu_that_is_left_alone_for_five_minutes_closes_and_saves_nothing),
        cmocka_unit_test(only_a_long_title_on_the_glass_asks_for_frames),
        cmocka_unit_test(whatever_happens_the_selection_is_in_view_and_the_menu_key_leads_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

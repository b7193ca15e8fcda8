/* Clients' menus and screens as they come onto the glass and leave it. */
#include "content/compose.h"
#include "content/edit.h"
#include "lcdproc/keys.h"
#include "support/menu_rig.h"
#include "support/unit.h"

static void add_reboot(struct rig *rig)
{
    menu_rig_do(rig, "menu_add_item {} reboot action Reboot\nmenu_set_main {}");
}

static void edit_messages(struct rig *rig, struct page *message)
{
    struct problem problem;

    assert_true(edits_apply(rig->clients.content, &(struct edit){SECTION_MESSAGES, .page = message},
                            1, rig->began, &problem) >= 0);
}

TEST(a_menu_takes_no_key_from_a_messages_arrival_until_it_has_been_drawn_again)
{
    MENU_RIG(rig, 8, 1, FOUR_KEYS);
    json_auto_t *fields = json_pack("{ss ss}", "text", "Fire", "priority", "high");
    struct problem problem;
    struct page *message;

    add_reboot(&rig);
    assert_true(keys_deliver(&rig.clients, "Menu", true));
    assert_true(keys_deliver(&rig.clients, "Down", true));
    assert_string_equal(rig_look(&rig, 0), ">Reboot ");
    assert_int_equal(page_from_json(&message, fields, PAGE_MESSAGE, &problem), 0);
    edit_messages(&rig, message);
    assert_false(keys_deliver(&rig.clients, "Enter", true));
    assert_string_equal(rig_look(&rig, 1), "Fire    ");
    edit_messages(&rig, NULL);
    assert_false(keys_deliver(&rig.clients, "Enter", true));
    assert_string_equal(rig_look(&rig, 2), ">Reboot ");
    assert_true(keys_deliver(&rig.clients, "Enter", true));
    assert_string_equal(menu_rig_do(&rig, "\n"), "enter " ROOT_ID "|select reboot|");
}

TEST(a_timer_closes_a_menu_that_was_left_alone)
{
    MENU_RIG(rig, 8, 1, FOUR_KEYS);

    rig_draw(&rig, "string 1 1 Screen");
    add_reboot(&rig);
    menu_rig_do(&rig, "menu_goto {}");
    assert_string_equal(rig_look(&rig, 0), ">Reboot ");
    assert_int_equal(rig.next_tick, -1);

    /* As though its last key had come five minutes ago, whenever this machine started. */
    rig.clients.menus.last_used -= MENU_TIMEOUT;
    menu_rig_do(&rig, "menu_set_item {} reboot -text Halt");
    for (int turns = 0; rig.clients.menus.open && turns < 10; turns++)
        sd_event_run(rig.clients.loop, USEC_PER_SEC);
    assert_string_equal(rig_look(&rig, 1), "Screen  ");
    assert_string_equal(menu_rig_do(&rig, "\n"), "leave " ROOT_ID "|listen s|");
}

TEST(a_title_starts_from_its_beginning_in_each_menu)
{
    MENU_RIG(rig, 10, 2, FOUR_KEYS);

    menu_rig_do(&rig, "menu_add_item {} a menu ABCDEFGH\nmenu_add_item {} b menu abcdefgh\n"
                      "menu_goto a");
    assert_string_equal(rig_look(&rig, 0), "██ ABCD ██|          ");
    assert_string_equal(rig_look(&rig, 12), "██ CDEF ██|          ");
    menu_rig_do(&rig, "menu_goto b");
    assert_string_equal(rig_look(&rig, 13), "██ abcd ██|          ");
}

TEST(keys_are_wanted_while_there_are_menus_or_reservations)
{
    MENU_RIG(rig, 8, 1, FOUR_KEYS);

    assert_false(keys_are_wanted(&rig.clients, "Escape"));
    add_reboot(&rig);
    assert_true(keys_are_wanted(&rig.clients, "Escape") && keys_are_wanted(&rig.clients, "Up"));
    assert_false(keys_are_wanted(&rig.clients, "Left"));
    rig_draw(&rig, "string 1 1 Screen");
    menu_rig_do(&rig, "menu_del_item reboot\nclient_add_key Left\nkey_add s Right");
    rig_look(&rig, 0);
    assert_true(keys_are_wanted(&rig.clients, "Left") && keys_are_wanted(&rig.clients, "Right"));
    assert_false(keys_are_wanted(&rig.clients, "Up"));
}

TEST(a_scroller_goes_on_from_where_its_last_turn_ended)
{
    RIG(rig, 8, 1);

    rig_draw(&rig, "scroller 1 1 8 1 m 4 abcdefghijklmnopqrstuvwxyz");
    rig_ask(&rig, &rig.second, "screen_add b\nwidget_add b w string\nwidget_set b w 1 1 other");
    assert_string_equal(rig_look(&rig, 0), "abcdefgh");
    assert_string_equal(rig_look(&rig, 39), "jklmnopq");
    assert_string_equal(rig_look(&rig, 40), "other   ");
    assert_string_equal(rig_look(&rig, 80), "klmnopqr");
    assert_int_equal(rig.next_tick, 84);
    assert_string_equal(rig_look(&rig, 84), "lmnopqrs");
}

/* Sends the lines. Returns for how long after them the glass keeps its last frame. */
static usec_t lingers_after(struct rig *rig, const char *lines)
{
    usec_t before = clock_now(), next_change;

    rig_ask(rig, &rig->first, "%s", lines);
    if (compose_frame(rig->clients.content, before, &rig->frame, &next_change) != COMPOSE_FROZEN)
        return 0;
    assert_true(next_change <= clock_now() + TICK_USEC);
    return next_change - before;
}

TEST(the_glass_waits_a_tick_for_the_screen_after_one_that_went)
{
    static const char *const leavings[] = {"screen_set s -priority hidden",
                                           "screen_set s -priority background", "screen_del s"};

    for (size_t i = 0; i < ARRAY_SIZE(leavings); i++) {
        RIG(rig, 8, 1);

        rig_ask(&rig, &rig.second, "screen_add b\nwidget_add b w title\nwidget_set b w beneath");
        rig_draw(&rig, "string 1 1 first");
        rig_ask(&rig, &rig.first, "screen_set s -priority foreground");
        rig_look(&rig, 0);
        assert_int_equal(lingers_after(&rig, "widget_set s 0 1 1 x\nscreen_set s -duration 9"), 0);
        assert_true(lingers_after(&rig, leavings[i]) >= TICK_USEC);
        assert_int_equal(lingers_after(&rig, "screen_add n\nscreen_set n -priority foreground\n"
                                             "widget_add n w string\nwidget_set n w 1 1 next"),
                         0);
        assert_string_equal(rig_look(&rig, 1), "next    ");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_menu_takes_no_key_from_a_messages_arrival_until_it_has_been_drawn_again),
        cmocka_unit_test(a_timer_closes_a_menu_that_was_left_alone),
        cmocka_unit_test(a_title_starts_from_its_beginning_in_each_menu),
        cmocka_unit_test(keys_are_wanted_while_there_are_menus_or_reservations),
        cmocka_unit_test(a_scroller_goes_on_from_where_its_last_turn_ended),
        cmocka_unit_test(the_glass_waits_a_tick_for_the_screen_after_one_that_went),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

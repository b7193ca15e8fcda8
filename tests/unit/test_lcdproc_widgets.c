#include "support/lcdproc_rig.h"
#include "support/unit.h"

static void assert_still(struct size size, const char *const *widgets, const char *rows)
{
    RIG(rig, size.cols, size.rows);

    for (; *widgets; widgets++)
        rig_draw(&rig, *widgets);
    assert_string_equal(rig_look(&rig, 0), rows);
    assert_int_equal(rig.next_tick, -1);
}

#define ASSERT_STILL(cols, rows, shown, ...)                                                       \
    assert_still((struct size){cols, rows}, (const char *const[]){__VA_ARGS__, NULL}, shown)

struct moment_shown {
    unsigned tick;
    const char *rows;
};

/* These are the only moments at which a frame is asked for. */
static void assert_moves(struct rig *rig, const struct moment_shown *moments)
{
    for (; moments->rows; moments++) {
        assert_string_equal(rig_look(rig, moments->tick), moments->rows);
        if (moments[1].rows)
            assert_int_equal(rig->next_tick, moments[1].tick);
    }
}

#define ASSERT_MOVES(rig, ...) assert_moves(&(rig), (const struct moment_shown[]){__VA_ARGS__, {0}})

TEST(later_strings_cover_earlier_ones_and_none_wraps)
{
    ASSERT_STILL(8, 2, "abXYefgh|       z", "string 1 1 abcdefghijk", "string 3 1 XY",
                 "string 99 2 zy", "string 1 3 below");
}

TEST(a_widget_at_zero_is_not_drawn)
{
    ASSERT_STILL(8, 1, "        ", "string 0 1 ab", "string 1 0 ab", "hbar 0 1 20", "vbar 1 0 8",
                 "icon 0 0 PLAY", "num 0 8", "scroller 0 1 3 1 m 1 abcdefgh");
}

TEST(bars_are_as_long_as_their_dots_and_leave_the_rest)
{
    ASSERT_STILL(8, 2, ".█▍.▂.██|    █   ", "string 1 1 ........", "hbar 2 1 7", "vbar 5 2 10",
                 "hbar 7 1 99999999999", "hbar 1 2 -3", "vbar 2 2 0");
}

TEST(a_pbar_has_its_labels_or_brackets_or_neither)
{
    ASSERT_STILL(8, 4, "[███   ]|0%██▍ ab|█▍      |x███████", "pbar 1 1 8 500",
                 "pbar 1 2 8 600 0% ab", "pbar 1 3 3 500", "pbar 1 4 8 9999 x");
}

TEST(every_icon_is_one_cell)
{
    static const char *const icons[][2] = {
        {"BLOCK_FILLED", "█"},
        {"HEART_OPEN", "♡"},
        {"HEART_FILLED", "♥"},
        {"ARROW_UP", "↑"},
        {"ARROW_DOWN", "↓"},
        {"ARROW_LEFT", "←"},
        {"arrow_right", "→"},
        {"CHECKBOX_OFF", "□"},
        {"CHECKBOX_ON", "☑"},
        {"CHECKBOX_GRAY", "▣"},
        {"SELECTOR_AT_LEFT", "▸"},
        {"SELECTOR_AT_RIGHT", "◂"},
        {"ELLIPSIS", "…"},
        {"STOP", "■"},
        {"PAUSE", "⏸"},
        {"PLAY", "▶"},
        {"PLAYR", "◀"},
        {"FF", "⏩"},
        {"FR", "⏪"},
        {"NEXT", "⏭"},
        {"PREV", "⏮"},
        {"REC", "●"},
    };
    RIG(rig, 8, 1);

    rig_draw(&rig, "icon 1 1 wifi");
    for (size_t i = 0; i < ARRAY_SIZE(icons); i++) {
        rig_ask(&rig, &rig.first, "widget_set s 0 1 1 %s", icons[i][0]);
        assert_string_equal(after_prefix(rig_look(&rig, 0), icons[i][1]) ?: icons[i][0], "       ");
    }
}

TEST(big_digits_take_the_panels_height)
{
    ASSERT_STILL(8, 1, "7  :    ", "num 1 7", "num 4 10", "num 5 11");
    ASSERT_STILL(8, 2, "▀▀▋·  ▐▀|  ▋·  ▐▃", "num 1 7", "num 4 10", "num 7 0");
    ASSERT_STILL(8, 4, "▀▀▋     |  ▋·    |  ▋·    |  ▋     ", "num 1 7", "num 4 10");
}

TEST(a_title_that_fits_is_still)
{
    ASSERT_STILL(10, 1, "██ ab ████", "title ab");
    ASSERT_STILL(10, 1, "██ abcd ██", "title abcd");
}

TEST(a_long_title_bounces_and_sleeps_through_its_rests)
{
    RIG(rig, 8, 1);

    rig_draw(&rig, "title abcd");
    ASSERT_MOVES(rig, {0, "██ ab ██"}, {11, "██ bc ██"}, {12, "██ cd ██"}, {23, "██ bc ██"},
                 {24, "██ ab ██"});
}

TEST(a_marquee_loops_with_a_gap_of_half_its_box)
{
    RIG(rig, 8, 1);

    rig_draw(&rig, "scroller 2 1 5 1 m 2 abcde");
    ASSERT_MOVES(rig, {0, " abcd   "}, {2, " bcde   "}, {4, " cde    "}, {6, " de     "},
                 {8, " e  a   "}, {10, "   ab   "}, {12, "  abc   "}, {14, " abcd   "});
}

TEST(scrollers_bounce_sideways_and_by_rows)
{
    RIG(rig, 8, 2);

    rig_draw(&rig, "scroller 1 1 3 1 h 2 abcde");
    rig_draw(&rig, "scroller 6 1 7 2 v 2 1234567");
    ASSERT_MOVES(rig, {0, "abc  12 |     34 "}, {4, "bcd  34 |     56 "}, {6, "cde  56 |     7  "},
                 {10, "bcd  34 |     56 "}, {12, "abc  12 |     34 "});
}

TEST(a_negative_speed_is_steps_a_tick_however_large)
{
    RIG(rig, 8, 2);

    rig_draw(&rig, "scroller 1 1 4 1 m -2 abcde");
    rig_draw(&rig, "scroller 1 2 2 2 h -100 abc");
    ASSERT_MOVES(rig, {0, "abcd    |ab      "}, {1, "cde     |ab      "}, {2, "e  a    |ab      "});
}

TEST(what_fits_or_cannot_be_seen_asks_for_no_frames)
{
    ASSERT_STILL(8, 1, "abcd12  ", "scroller 1 1 4 1 m 1 abcd", "scroller 5 1 6 1 h 0 12345",
                 "scroller 1 2 4 2 m 1 {on a row that is not there}", "scroller 5 1 3 1 m 1 abc",
                 "frame 9 1 12 1 4 9 v 1", "scroller 7 1 8 0 v 1 {upside down}");
}

TEST(a_frame_moves_and_clips_what_is_in_it)
{
    ASSERT_STILL(8, 2, "        | a█xy   ", "frame 2 2 5 2 9 1 v 1", "string@0 1 1 abcdefg",
                 "icon@0 2 1 BLOCK_FILLED", "frame@0 3 1 9 1 9 1 h 1", "string@3 1 1 xyz");
}

TEST(a_tall_frame_scrolls_by_rows)
{
    RIG(rig, 8, 2);

    rig_draw(&rig, "frame 1 2 8 2 8 2 v 4");
    rig_draw(&rig, "string@0 1 1 one");
    rig_draw(&rig, "hbar@0 1 2 10");
    ASSERT_MOVES(rig, {0, "        |one     "}, {4, "        |██      "}, {8, "        |one     "});
}

TEST(a_tall_screen_scrolls_within_its_duration)
{
    RIG(rig, 8, 1);

    rig_draw(&rig, "string 1 1 one");
    rig_draw(&rig, "string 1 2 two");
    rig_ask(&rig, &rig.first, "screen_set s -hgt 2 -duration 6");
    ASSERT_MOVES(rig, {0, "one     "}, {3, "two     "}, {6, "one     "});
}

TEST(the_heart_beats_only_when_asked_for)
{
    RIG(rig, 8, 1);

    rig_draw(&rig, "string 1 1 a");
    rig_ask(&rig, &rig.first, "screen_set s -heartbeat on");
    ASSERT_MOVES(rig, {0, "a      ♥"}, {6, "a      ♡"}, {8, "a      ♥"});
    rig_ask(&rig, &rig.first, "screen_set s -heartbeat open");
    assert_string_equal(rig_look(&rig, 9), "a       ");
    assert_int_equal(rig.next_tick, -1);
}

static void assert_light(struct rig *rig, unsigned tick, bool lit, int next_tick)
{
    rig_look(rig, tick);
    assert_int_equal(rig->frame.switches.backlight, lit);
    assert_int_equal(rig->next_tick, next_tick);
}

TEST(the_backlight_obeys_lcdd_then_the_client_then_the_screen)
{
    RIG(rig, 8, 1);

    rig_draw(&rig, "string 1 1 a");
    rig_ask(&rig, &rig.first, "screen_set s -backlight flash");
    assert_light(&rig, 0, true, 7);
    assert_light(&rig, 7, false, 8);
    rig_ask(&rig, &rig.first, "backlight on\nbacklight toggle");
    assert_light(&rig, 8, false, -1);
    rig_ask(&rig, &rig.first, "backlight blink");
    assert_light(&rig, 9, false, 14);
    assert_light(&rig, 14, true, 16);
    backlight_switch(content_backlight(rig.clients.content), false, rig.began);
    assert_light(&rig, 15, false, -1);
}

TEST(text_is_utf8_where_valid_and_otherwise_latin1)
{
    RIG(rig, 8, 2);

    rig_draw(&rig, "string 1 1 café");
    rig_draw(&rig, "string 1 2 21\xB0\\tC");
    assert_string_equal(rig_look(&rig, 0), "café    |21° C   ");
    rig.clients.encoding = LCDPROC_LATIN1;
    rig_draw(&rig, "string 5 1 °");
    rig.clients.encoding = LCDPROC_UTF8;
    rig_draw(&rig, "string 1 2 \xE9");
    assert_string_equal(rig_look(&rig, 0), "caféÂ°  |?1° C   ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(later_strings_cover_earlier_ones_and_none_wraps),
        cmocka_unit_test(a_widget_at_zero_is_not_drawn),
        cmocka_unit_test(bars_are_as_long_as_their_dots_and_leave_the_rest),
        cmocka_unit_test(a_pbar_has_its_labels_or_brackets_or_neither),
        cmocka_unit_test(every_icon_is_one_cell),
        cmocka_unit_test(big_digits_take_the_panels_height),
        cmocka_unit_test(a_title_that_fits_is_still),
        cmocka_unit_test(a_long_title_bounces_and_sleeps_through_its_rests),
        cmocka_unit_test(a_marquee_loops_with_a_gap_of_half_its_box),
        cmocka_unit_test(scrollers_bounce_sideways_and_by_rows),
        cmocka_unit_test(a_negative_speed_is_steps_a_tick_however_large),
        cmocka_unit_test(what_fits_or_cannot_be_seen_asks_for_no_frames),
        cmocka_unit_test(a_frame_moves_and_clips_what_is_in_it),
        cmocka_unit_test(a_tall_frame_scrolls_by_rows),
        cmocka_unit_test(a_tall_screen_scrolls_within_its_duration),
        cmocka_unit_test(the_heart_beats_only_when_asked_for),
        cmocka_unit_test(the_backlight_obeys_lcdd_then_the_client_then_the_screen),
        cmocka_unit_test(text_is_utf8_where_valid_and_otherwise_latin1),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include <stdio.h>

#include "lcdproc/keys.h"
#include "lcdproc/protocol/tokens.h"
#include "support/lcdproc_rig.h"
#include "support/unit.h"

#define ASSERT_REPLIES(client, replies, ...)                                                       \
    assert_string_equal(rig_ask(&rig, &rig.client, __VA_ARGS__), replies)

/* `expected` has each token in angle brackets, and is NULL for a line that cannot be split. */
static void assert_tokens(const char *line, const char *expected)
{
    AUTO_FREE char *copy = strdup(line);
    struct tokens tokens;
    char joined[64] = "";

    assert_int_equal(tokens_split(&tokens, copy), expected != NULL);
    for (size_t i = 0; expected && i < tokens.count; i++)
        snprintf(joined + strlen(joined), sizeof joined - strlen(joined), "<%s>", tokens.at[i]);
    assert_string_equal(joined, expected ?: "");
}

TEST(quotes_braces_and_backslashes_make_tokens)
{
    assert_tokens(" a\tb  c ", "<a><b><c>");
    assert_tokens("\"a {b}\" {c \"d\"} {} \"\"", "<a {b}><c \"d\"><><>");
    assert_tokens("a\"b c\"d {e{f}}", "<ab c><d><e{f><}>");
    assert_tokens("a\\ \\-b {\\}\\n\\t\\\\}", "<a -b><}\n\t\\>");
    assert_tokens("\"open", NULL);
    assert_tokens("{open\\}", NULL);
    assert_tokens("end\\", NULL);
}

TEST(a_line_has_at_most_39_tokens)
{
    RIG(rig, 16, 2);
    const char *ten = "a b c d e f g h i j ";

    ASSERT_REPLIES(first, "noop complete|", "noop %s%s%s%.16s", ten, ten, ten, ten);
    ASSERT_REPLIES(first, "huh? Could not parse command|", "noop %s%s%s%.18s", ten, ten, ten, ten);
}

TEST(commands_split_across_reads_are_joined_and_empty_lines_get_no_reply)
{
    RIG(rig, 20, 4);

    for (const char *byte = "noop\r\n\nhello\rin"; *byte; byte++)
        session_feed(&rig.first, byte, 1);
    ASSERT_REPLIES(first,
                   "noop complete|connect LCDproc 0.5.9 protocol 0.3 lcd wid 20 hgt 4 cellwid 5 "
                   "cellhgt 8|lcdd " LCDD_VERSION "|",
                   "fo");
}

TEST(nothing_after_bye_is_read)
{
    RIG(rig, 16, 2);

    ASSERT_REPLIES(first, "noop complete|", "noop\nbye\nnoop");
    assert_true(rig.first.is_leaving);
}

TEST(a_widget_goes_only_into_a_frame_and_leaves_with_it)
{
    RIG(rig, 8, 1);

    rig_draw(&rig, "frame 1 1 8 1 8 1 v 0");
    rig_draw(&rig, "string@0 1 1 inside");
    ASSERT_REPLIES(first, "huh? Error finding frame|", "widget_add s w string -in 1");
    ASSERT_REPLIES(first, "success|huh? Invalid widget id|", "widget_del s 0\nwidget_del s 1");
    assert_string_equal(rig_look(&rig, 0), "        ");
}

TEST(a_refused_widget_set_changes_nothing)
{
    RIG(rig, 8, 1);

    rig_draw(&rig, "scroller 1 1 8 1 h 1 kept");
    ASSERT_REPLIES(first, "huh? Invalid direction|", "widget_set s 0 2 1 8 1 x 1 lost");
    assert_string_equal(rig_look(&rig, 0), "kept    ");
}

TEST(pages_have_valid_names_that_differ)
{
    RIG(rig, 16, 2);
    static const char *const names[] = {"lcdproc.a", "lcdproc.a-2", "lcdproc._1__x__"};
    const struct page_list *pages = content_pages(rig.clients.content);

    rig_ask(&rig, &rig.first, "screen_add a");
    rig_ask(&rig, &rig.second,
            "screen_add a\nscreen_add {[1]/xé}\nscreen_add %0100d\nscreen_add %099d", 0, 0);
    for (size_t i = 0; i < ARRAY_SIZE(names); i++)
        assert_string_equal(pages->items[i]->name, names[i]);
    assert_string_equal(after_prefix(pages->items[4]->name, pages->items[3]->name), "-3");
}

/* A screen that shows its own id. */
static void add_screen(struct rig *rig, struct client *client, const char *id, const char *priority)
{
    rig_ask(rig, client,
            "screen_add %s\nscreen_set %s -priority %s -duration 8\nwidget_add %s w string\n"
            "widget_set %s w 1 1 %s",
            id, id, priority, id, id, id);
}

TEST(each_priority_keeps_all_lower_ones_off_the_glass)
{
    static const char *const priorities[] = {"background", "info", "foreground", "alert", "input"};
    RIG(rig, 16, 1);
    unsigned tick = 0;

    add_screen(&rig, &rig.first, "never", "hidden");
    for (size_t i = 0; i < ARRAY_SIZE(priorities); i++)
        add_screen(&rig, i % 2 ? &rig.first : &rig.second, priorities[i], priorities[i]);
    for (size_t i = ARRAY_SIZE(priorities); i-- > 0;) {
        assert_non_null(after_prefix(rig_look(&rig, tick += 100), priorities[i]));
        assert_int_equal(rig.next_tick, -1);
        rig_ask(&rig, i % 2 ? &rig.first : &rig.second, "screen_del %s", priorities[i]);
    }
    assert_null(scheduler_current_page(content_scheduler(rig.clients.content)));
}

TEST(numbers_stand_for_three_of_the_priorities)
{
    static const int cases[][2] = {{1, PRIORITY_HIGH},
                                   {64, PRIORITY_HIGH},
                                   {65, PRIORITY_NORMAL},
                                   {191, PRIORITY_NORMAL},
                                   {192, PRIORITY_LOW}};
    RIG(rig, 16, 2);

    rig_draw(&rig, "string 1 1 a");
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        ASSERT_REPLIES(first, "success|", "screen_set s priority %d", cases[i][0]);
        assert_int_equal(content_pages(rig.clients.content)->items[0]->def->priority, cases[i][1]);
    }
}

TEST(a_new_screen_waits_its_turn_and_its_client_hears_of_it)
{
    RIG(rig, 8, 1);

    add_screen(&rig, &rig.first, "one", "info");
    rig_look(&rig, 0);
    add_screen(&rig, &rig.first, "two", "info");
    assert_string_equal(rig_look(&rig, 1), "one     ");
    assert_int_equal(rig.next_tick, 8);
    assert_string_equal(rig_look(&rig, 8), "two     ");
    ASSERT_REPLIES(first, "ignore one|listen two|ignore two|success|", "screen_del two");
}

TEST(drawing_on_a_screen_that_is_not_showing_asks_for_no_frame)
{
    RIG(rig, 8, 1);

    add_screen(&rig, &rig.first, "front", "info");
    add_screen(&rig, &rig.first, "back", "background");
    rig_look(&rig, 0);
    rig.changes = 0;
    rig_ask(&rig, &rig.first, "widget_set back w 1 1 x\nscreen_set back -priority background");
    assert_int_equal(rig.changes, 0);
    rig_ask(&rig, &rig.first, "widget_set front w 1 1 x");
    assert_int_equal(rig.changes, 1);
}

TEST(a_key_goes_to_the_screen_then_to_a_client_then_to_lcdd)
{
    RIG(rig, 8, 1);

    add_screen(&rig, &rig.first, "s", "info");
    rig_look(&rig, 0);
    rig_ask(&rig, &rig.first, "key_add s Up\nclient_add_key Left");
    ASSERT_REPLIES(second, "huh? Could not reserve key \"Left\"|success|success|",
                   "client_add_key -exclusively Up Left\nclient_add_key -shared Left Right");
    assert_true(keys_deliver(&rig.clients, "Up", true) && keys_deliver(&rig.clients, "Left", true));
    assert_false(keys_deliver(&rig.clients, "Right", true));
    ASSERT_REPLIES(first, "key Up s|key Left|success|huh? Key not requested|", "key_del s Up Up");
    assert_true(keys_deliver(&rig.clients, "Up", true));
    ASSERT_REPLIES(second, "key Up|success|", "client_del_key Up");
    assert_false(keys_deliver(&rig.clients, "Up", true));
}

TEST(long_lines_rows_and_keys_are_refused_by_their_limits)
{
    RIG(rig, 8, 1);

    rig_draw(&rig, "string 1 1 a");
    ASSERT_REPLIES(first, "success|", "widget_set s 0 1 1 é%04095d", 0);
    ASSERT_REPLIES(first, "huh? over the limit of 4096 characters a row|",
                   "widget_set s 0 1 1 %04097d", 0);
    ASSERT_REPLIES(first, "huh? the line is over the limit of 64 KiB|noop complete|",
                   "noop %065532d\nnoop %065531d", 0, 0);
    ASSERT_REPLIES(first, "huh? over the limit of 64 characters a key|", "key_add s %065d", 0);
    for (int key = 0; key < 64; key++)
        ASSERT_REPLIES(first, "success|", "key_add s %d", key);
    ASSERT_REPLIES(first, "huh? at the limit of 64 keys|", "key_add s more");
}

TEST(screens_count_as_pages)
{
    RIG(rig, 8, 1);

    for (int id = 0; id < QUOTA_PAGES; id++)
        ASSERT_REPLIES(first, "success|", "screen_add %d", id);
    ASSERT_REPLIES(second, "huh? at the limit of 1000 pages; remove one first|", "screen_add a");
}

/* Adds full rows to a new screen until something is refused, and returns that reply. */
static const char *fill_screen(struct rig *rig, int screen)
{
    const char *reply = rig_ask(rig, &rig->first, "screen_add %d", screen);

    for (int id = 0; !strstr(reply, "huh?"); id++)
        reply = rig_ask(rig, &rig->first, "widget_add %d %d title\nwidget_set %d %d %04096d",
                        screen, id, screen, id, 0);
    return reply;
}

TEST(a_screen_and_all_content_have_their_limits)
{
    RIG(rig, 8, 1);
    int screens = 0;

    while (strstr(fill_screen(&rig, screens), "over the limit of 64 KiB a screen"))
        screens++;
    assert_non_null(strstr(rig.replies, "over the limit of 8 MiB of content"));
    assert_in_range(content_bytes(rig.clients.content), QUOTA_CONTENT_BYTES - 4096,
                    QUOTA_CONTENT_BYTES);
    ASSERT_REPLIES(first, "success|success|", "widget_del 0 0\nwidget_set 1 0 shorter");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quotes_braces_and_backslashes_make_tokens),
        cmocka_unit_test(a_line_has_at_most_39_tokens),
        cmocka_unit_test(commands_split_across_reads_are_joined_and_empty_lines_get_no_reply),
        cmocka_unit_test(nothing_after_bye_is_read),
        cmocka_unit_test(a_widget_goes_only_into_a_frame_and_leaves_with_it),
        cmocka_unit_test(a_refused_widget_set_changes_nothing),
        cmocka_unit_test(pages_have_valid_names_that_differ),
        cmocka_unit_test(each_priority_keeps_all_lower_ones_off_the_glass),
        cmocka_unit_test(numbers_stand_for_three_of_the_priorities),
        cmocka_unit_test(a_new_screen_waits_its_turn_and_its_client_hears_of_it),
        cmocka_unit_test(drawing_on_a_screen_that_is_not_showing_asks_for_no_frame),
        cmocka_unit_test(a_key_goes_to_the_screen_then_to_a_client_then_to_lcdd),
        cmocka_unit_test(long_lines_rows_and_keys_are_refused_by_their_limits),
        cmocka_unit_test(screens_count_as_pages),
        cmocka_unit_test(a_screen_and_all_content_have_their_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include <errno.h>

#include "state/load.h"
#include "support/stored.h"
#include "support/timeline.h"
#include "support/unit.h"

static const struct clock_stamp saved_at = {SECONDS(100), SECONDS(1.7e9), SECONDS(5000), "boot-1"};
static struct problem problem;

static char *save_a_page_with_a_ttl(void)
{
    TIMELINE(timeline);

    timeline_put(&timeline, "{'name': 'a', 'text': 'A', 'ttl': 600}");
    json_auto_t *snapshot = stored_json(timeline.content, NULL, 0, 0, &saved_at);
    return json_dumps(snapshot, 0);
}

static usec_t ttl_left_at(struct clock_stamp moment)
{
    TIMELINE(timeline);
    AUTO_FREE char *text = save_a_page_with_a_ttl();

    assert_int_equal(restore_snapshot(timeline.content, text, strlen(text), &moment, &problem), 0);
    return content_pages(timeline.content)->items[0]->expires - moment.now;
}

TEST(within_a_boot_a_ttl_ignores_the_wall_clock)
{
    struct clock_stamp later = {SECONDS(7), saved_at.wall + SECONDS(1e6), SECONDS(5100), "boot-1"};
    assert_int_equal(ttl_left_at(later), SECONDS(500));
}

TEST(across_a_reboot_a_ttl_follows_the_wall_clock)
{
    struct clock_stamp later = {SECONDS(7), saved_at.wall + SECONDS(200), SECONDS(7), "boot-2"};

    assert_int_equal(ttl_left_at(later), SECONDS(400));
    later.wall += SECONDS(1000);
    assert_int_equal(ttl_left_at(later), 0);
}

TEST(a_clock_that_starts_in_1970_lengthens_no_ttl)
{
    assert_int_equal(
        ttl_left_at((struct clock_stamp){SECONDS(7), SECONDS(7), SECONDS(7), "boot-2"}),
        SECONDS(600));
}

TEST(no_part_of_a_file_that_is_cut_short_is_used)
{
    TIMELINE(timeline);
    AUTO_FREE char *text = save_a_page_with_a_ttl();

    for (size_t size = 0; size < strlen(text); size++)
        assert_int_equal(restore_snapshot(timeline.content, text, size, &saved_at, &problem),
                         -EBADMSG);
    assert_int_equal(content_pages(timeline.content)->count, 0);
}

TEST(an_entry_that_cannot_be_read_costs_only_itself)
{
    TIMELINE(timeline);
    json_auto_t *json = timeline_json(
        "{'version': 1, 'pages': {'bad': {'page': {'text': 'B', 'what': 1}}, "
        "'a': {'page': {'text': '{v}', 'template': true}}}, 'messages': {'x': {}, '7': {}}, "
        "'glyphs': {'g': [1]}, 'vars': {'no good': 1, 'v': 'Kept'}}");
    AUTO_FREE char *text = json_dumps(json, 0);

    assert_int_equal(restore_snapshot(timeline.content, text, strlen(text), &saved_at, &problem),
                     5);
    timeline_wait(&timeline, SECONDS(20));
    assert_shows(&timeline, "Kept");
    timeline_message(&timeline, "{'text': 'New'}");
    assert_string_equal(content_messages(timeline.content)->items[0]->name, "8");
}

static int restore(struct timeline *timeline, const char *file)
{
    json_auto_t *json = timeline_json(file);
    AUTO_FREE char *text = json_dumps(json, 0);

    return restore_snapshot(timeline->content, text, strlen(text), &saved_at, &problem);
}

TEST(a_damaged_stamp_or_section_costs_only_itself_but_a_version_is_needed)
{
    TIMELINE(timeline);
    assert_int_equal(restore(&timeline, "{'pages': {'a': {'page': {'text': 'No'}}}}"), -EBADMSG);
    assert_int_equal(restore(&timeline, "{'version': 1, 'saved': {'wall': 'noon'}, 'glyphs': [], "
                                        "'pages': {'a': {'page': {'text': 'Kept', 'ttl': 9}}}, "
                                        "'messages': {}, 'vars': {}}"),
                     2);
    assert_sees(&timeline, 9, "Kept");
}

TEST(an_alert_that_cannot_be_read_costs_only_itself)
{
    TIMELINE(timeline);
    assert_int_equal(
        restore(&timeline, "{'version': 2, 'pages': {}, 'messages': {}, 'glyphs': {}, 'vars': {}, "
                           "'alerts': {'a': {}, 'b': {'name': 'Two\\nrows'}, "
                           "'c': {'name': 'C', 'acknowledged': 1}, 'd': {'name': 'Sound'}}}"),
        3);
    assert_int_equal(content_pages(timeline.content)->count, 1);
    timeline_wait(&timeline, 0);
    assert_non_null(strstr(timeline_row(&timeline), "Sound"));
}

TEST(a_ttl_goes_on_from_what_was_left_of_it)
{
    struct clock_stamp later = saved_at;
    TIMELINE(before);
    TIMELINE(after);

    timeline_put(&before, "{'name': 'a', 'text': 'A', 'ttl': 600, 'stale': 'Old'}");
    later.now += SECONDS(590);
    json_auto_t *snapshot = stored_json(before.content, NULL, 0, 0, &later);
    AUTO_FREE char *text = json_dumps(snapshot, 0);

    assert_int_equal(restore_snapshot(after.content, text, strlen(text), &saved_at, &problem), 0);
    assert_shows_after(&after, 9.9, "A");
    assert_shows_after(&after, 0.1, "Old");
}

TEST(a_snapshot_has_all_of_the_edits_that_wait_for_it)
{
    json_auto_t *expected = timeline_json("{'a': true, 'b': false}");
    const struct edit edits[] = {{SECTION_VARIABLES, "a", .value = json_true()},
                                 {SECTION_VARIABLES, "b", .value = json_false()},
                                 {SECTION_VARIABLES, .name = "old"}};
    TIMELINE(timeline);

    timeline_edit(&timeline, (struct edit){SECTION_VARIABLES, "old", .value = json_true()});
    json_auto_t *snapshot = stored_json(timeline.content, edits, ARRAY_SIZE(edits), 0, &saved_at);
    assert_true(json_equal(json_object_get(snapshot, "vars"), expected));
}

TEST(a_snapshot_keeps_a_page_that_is_replaced_before_it_is_written)
{
    TIMELINE(timeline);
    timeline_put(&timeline, "{'name': 'a', 'text': 'As it was'}");
    struct snapshot *snapshot = snapshot_take(timeline.content, NULL, 0, 0, &saved_at);

    timeline_put(&timeline, "{'name': 'a', 'text': 'Replaced'}");
    timeline_put(&timeline, "{'name': 'a', 'text': 'And again'}");
    AUTO_FREE char *text = snapshot_to_text(snapshot);
    snapshot_free(snapshot);
    assert_non_null(strstr(text, "As it was"));
    assert_shows(&timeline, "And again");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(within_a_boot_a_ttl_ignores_the_wall_clock),
        cmocka_unit_test(across_a_reboot_a_ttl_follows_the_wall_clock),
        cmocka_unit_test(a_clock_that_starts_in_1970_lengthens_no_ttl),
        cmocka_unit_test(no_part_of_a_file_that_is_cut_short_is_used),
        cmocka_unit_test(an_entry_that_cannot_be_read_costs_only_itself),
        cmocka_unit_test(a_damaged_stamp_or_section_costs_only_itself_but_a_version_is_needed),
        cmocka_unit_test(an_alert_that_cannot_be_read_costs_only_itself),
        cmocka_unit_test(a_ttl_goes_on_from_what_was_left_of_it),
        cmocka_unit_test(a_snapshot_has_all_of_the_edits_that_wait_for_it),
        cmocka_unit_test(a_snapshot_keeps_a_page_that_is_replaced_before_it_is_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

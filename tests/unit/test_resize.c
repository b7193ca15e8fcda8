#include "support/timeline.h"
#include "support/unit.h"

static void resize(struct timeline *timeline, unsigned cols, unsigned rows)
{
    content_resize(timeline->content, (struct size){cols, rows});
    timeline_wait(timeline, 0);
}

TEST(a_marquee_that_now_fits_stands_still_and_one_that_no_longer_does_moves)
{
    TIMELINE(timeline);

    timeline_put(&timeline, "{'text': 'Twenty cells exactly'}");
    timeline_wait(&timeline, SECONDS(3));
    resize(&timeline, 20, 4);
    assert_shows(&timeline, "Twenty cells exactly");
    assert_true(timeline.next_change == USEC_NEVER);
    resize(&timeline, 8, 1);
    assert_shows(&timeline, "Twenty c");
    assert_true(timeline.next_change < timeline.now + SECONDS(5));
}

TEST(a_page_that_a_message_interrupted_is_laid_out_again_too)
{
    TIMELINE(timeline);

    timeline_put(&timeline, "{'text': '1\\n2\\n3\\n4', 'align': 'right'}");
    timeline_wait(&timeline, SECONDS(6));
    timeline_message(&timeline, "{'text': 'M', 'align': 'center'}");
    resize(&timeline, 5, 4);
    assert_shows(&timeline, "  M");
    timeline_wait(&timeline, SECONDS(5));
    assert_shows(&timeline, "    1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_marquee_that_now_fits_stands_still_and_one_that_no_longer_does_moves),
        cmocka_unit_test(a_page_that_a_message_interrupted_is_laid_out_again_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* A bus that is faster than lcdd was told, and a controller that is slower. */
#include "support/rig.h"
#include "support/scene.h"
#include "support/unit.h"

static const struct rig_setup usual = {{{16, 2}, false}, RIG_PCF8574, false, USEC_PER_SEC};

static struct image full_image(void)
{
    struct scene scene = scene_of(usual.geometry.size, "ab\1cdefghijklmnop", "\2qrstuvwxyz012345");

    return scene_image(&scene);
}

static void make_it(struct rig *rig, uint32_t speed_hz, unsigned busy_us, bool ignores_early_rise)
{
    struct model_timing *timing = &rig->lcd->config.timing;

    rig->backpack.config.speed_hz = speed_hz;
    timing->data_ns = busy_us * 1000;
    timing->instruction_ns = timing->data_ns - 4000; /* as on the LC0821 */
    timing->ignores_early_rise = ignores_early_rise;
    rig->lcd->chips[0].core.timing = *timing;
}

TEST(the_first_text_is_right_at_any_clock_on_any_controller)
{
    static const uint32_t speeds[] = {100000, 200000, 400000, 1000000};
    struct image image = full_image();

    for (unsigned i = 0; i < 2 * ARRAY_SIZE(speeds); i++) {
        for (unsigned busy_us = 37; busy_us <= 120; busy_us++) {
            AUTO_RIG *rig = rig_new(usual);

            make_it(rig, speeds[i / 2], busy_us, i % 2);
            rig_inject(rig, MODEL_FAULT_POWER_LOSS, 0, 0);
            rig_restart(rig);
            rig_reset_counts(rig);
            rig_show(rig, &image);
            if (!rig_shows(rig, &image) || rig_status(rig).health != PANEL_OK)
                fail_msg("%u Hz, %u us, edge %u", speeds[i / 2], busy_us, i % 2);
            rig_run_until(rig, 5 * USEC_PER_SEC);
            assert_int_equal(rig->lcd->counts.of[MODEL_WRITES_WHILE_BUSY], 0);
            assert_int_equal(rig_log_lines(rig), rig->bus->padding > 0);
        }
    }
}

TEST(a_controller_that_slows_down_later_gets_its_padding_then)
{
    AUTO_RIG *rig = rig_new(usual);
    struct image image = full_image();

    rig_show(rig, &image);
    make_it(rig, 100000, 120, true);
    rig_run_until(rig, 3 * USEC_PER_SEC);
    assert_true(rig_shows(rig, &image));
    assert_int_equal(rig_status(rig).health, PANEL_OK);
    assert_int_equal(rig_log_lines(rig), 1);
}

static void mend_once_padded(struct rig *rig)
{
    if (rig->bus->padding > 0 && rig->lcd->stuck_low)
        rig_inject(rig, MODEL_FAULT_DATA_STUCK_LOW, 0, 0);
}

TEST(a_fault_that_just_happens_to_end_during_the_search_leaves_no_padding)
{
    AUTO_RIG *rig = rig_new(usual);

    rig->on_change = mend_once_padded;
    rig_inject(rig, MODEL_FAULT_DATA_STUCK_LOW, 0, 0x10);
    rig_check(rig);
    assert_int_equal(rig->lcd->stuck_low, 0);
    assert_int_equal(rig_status(rig).health, PANEL_OK);
    assert_int_equal(rig->bus->padding, 0);
    assert_int_equal(rig_log_lines(rig), 0);
}

TEST(data_is_read_only_once_the_address_has_moved)
{
    for (unsigned i = 0; i < 2 * RIG_WRITE_ONLY_4; i++) {
        AUTO_RIG *rig = rig_new((struct rig_setup){usual.geometry, i / 2, i % 2, USEC_PER_SEC});
        struct image image = full_image();

        rig_show(rig, &image);
        rig_check(rig);
        assert_true(rig->lcd->counts.of[MODEL_DATA_READS] > 0);
        assert_int_equal(rig->lcd->counts.of[MODEL_EARLY_READS], 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_text_is_right_at_any_clock_on_any_controller),
        cmocka_unit_test(a_controller_that_slows_down_later_gets_its_padding_then),
        cmocka_unit_test(a_fault_that_just_happens_to_end_during_the_search_leaves_no_padding),
        cmocka_unit_test(data_is_read_only_once_the_address_has_moved),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The time that a module needs after power-on, and what comes first once it is over. */
#include "support/rig.h"
#include "support/scene.h"
#include "support/unit.h"

#define POWER_ON_TIME (40 * USEC_PER_MSEC)

static const struct rig_geometry panel_16x2 = {{16, 2}, false};

struct moments {
    const struct image *image;
    usec_t first_instruction, text, first_read;
};

static void note_once(usec_t *moment, bool has_come, const struct rig *rig)
{
    if (has_come && !*moment)
        *moment = rig_now(rig);
}

static void note_moments(struct rig *rig)
{
    struct moments *moments = rig->context;
    const uint32_t *counts = rig->lcd->counts.of;

    note_once(&moments->first_instruction,
              counts[MODEL_INSTRUCTIONS] + counts[MODEL_WRITES_WHILE_BUSY], rig);
    note_once(&moments->first_read, counts[MODEL_STATUS_READS], rig);
    note_once(&moments->text, moments->image && rig_shows(rig, moments->image), rig);
}

static struct moments watch_start(struct rig *rig, const struct image *coming)
{
    struct moments moments = {.image = coming};

    rig_reset_counts(rig);
    rig->on_change = note_moments;
    rig->context = &moments;
    rig_start(rig, coming);
    rig->on_change = rig->context = NULL;
    return moments;
}

TEST(the_time_after_power_on_runs_while_other_work_is_done)
{
    for (usec_t work = 0; work < 2 * POWER_ON_TIME; work += 15 * USEC_PER_MSEC) {
        AUTO_RIG *rig = rig_open((struct rig_setup){panel_16x2, .wiring = RIG_PCF8574});
        usec_t opened_at = rig_now(rig), due = opened_at + MAX(work, POWER_ON_TIME);

        rig->time.simulated_now += work * NSEC_PER_USEC;
        assert_in_range(watch_start(rig, NULL).first_instruction, due, due + USEC_PER_MSEC);
    }
}

TEST(a_module_that_is_plugged_in_meanwhile_gets_all_of_that_time)
{
    AUTO_RIG *rig = rig_open((struct rig_setup){panel_16x2, .wiring = RIG_PCF8574});

    model_backpack_inject(&rig->backpack, rig->lcd, MODEL_I2C_FAULT_UNPLUGGED, 0, true,
                          rig->time.simulated_now);
    rig_reopen(rig);
    rig->time.simulated_now += NSEC_PER_SEC;
    model_backpack_inject(&rig->backpack, rig->lcd, MODEL_I2C_FAULT_UNPLUGGED, 0, false,
                          rig->time.simulated_now);

    usec_t plugged_at = rig_now(rig);
    assert_true(watch_start(rig, NULL).first_instruction >= plugged_at + POWER_ON_TIME);
    assert_int_equal(rig_status(rig).health, PANEL_OK);
}

TEST(on_a_backpack_the_first_text_goes_ahead_of_the_reads)
{
    AUTO_RIG *rig = rig_open((struct rig_setup){panel_16x2, .wiring = RIG_PCF8574});
    struct scene scene = scene_of(panel_16x2.size, "First", "text");
    struct image image = scene_image(&scene);
    struct moments moments = watch_start(rig, &image);

    assert_in_range(moments.text, 1, moments.first_read);
}

TEST(a_cold_start_with_an_image_is_right_on_every_wiring)
{
    struct random random = {1};

    for (unsigned i = 0; i < RIG_WIRINGS * RIG_GEOMETRIES * 2; i++) {
        enum rig_wiring wiring = i % RIG_WIRINGS;
        struct rig_geometry geometry = rig_geometry_for(wiring, i / RIG_WIRINGS / 2);
        AUTO_RIG *rig = rig_open((struct rig_setup){geometry, wiring, .slow = i / RIG_WIRINGS % 2});
        struct scene scene = scene_of(geometry.size, NULL, NULL);

        scene_randomize(&scene, &random);
        scene_randomize_switches(&scene, &random);

        struct image image = scene_image(&scene);
        rig_start(rig, &image);
        rig_show(rig, &image);
        assert_true(rig_shows(rig, &image));
        assert_int_not_equal(rig_status(rig).health, PANEL_GONE);
        assert_int_equal(model_violations(&rig->lcd->counts), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_time_after_power_on_runs_while_other_work_is_done),
        cmocka_unit_test(a_module_that_is_plugged_in_meanwhile_gets_all_of_that_time),
        cmocka_unit_test(on_a_backpack_the_first_text_goes_ahead_of_the_reads),
        cmocka_unit_test(a_cold_start_with_an_image_is_right_on_every_wiring),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}

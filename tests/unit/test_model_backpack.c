/* The model's I2C expanders. Each rig's module is in two-line 4-bit mode, with the display on. */
#include "model/backpack.h"
#include "support/bare_host.h"
#include "support/unit.h"

enum { ADDRESS = 0x27 };

struct rig {
    struct model_lcd lcd;
    struct model_backpack backpack;
    uint64_t now_ns;
};

static bool send_bytes(struct rig *rig, const uint8_t *bytes, size_t count)
{
    bool acknowledged = model_backpack_start(&rig->backpack, ADDRESS, &rig->now_ns);

    for (size_t i = 0; acknowledged && i < count; i++)
        acknowledged = model_backpack_write(&rig->backpack, &rig->lcd, bytes[i], &rig->now_ns);
    return acknowledged;
}

#define SEND(rig, ...)                                                                             \
    send_bytes(rig, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static uint8_t receive(struct rig *rig)
{
    assert_true(model_backpack_start(&rig->backpack, ADDRESS, &rig->now_ns));
    return model_backpack_read(&rig->backpack, &rig->lcd, &rig->now_ns);
}

/* RS, RW, E and the backlight are bits 0 to 3, and the data the high nibble. */
static struct rig rig_new(enum model_expander expander, uint32_t speed_hz)
{
    struct model_backpack_config config = {.expander = expander,
                                           .address = ADDRESS,
                                           .speed_hz = speed_hz,
                                           .map = {0, 1, 2, MODEL_UNWIRED, 3, {4, 5, 6, 7}}};
    struct rig rig = {.lcd = bare_host_new(16, 2, false).lcd, .now_ns = 20000000};

    model_backpack_init(&rig.backpack, &rig.lcd, &config, 1);
    model_lcd_inject(&rig.lcd, MODEL_FAULT_STRAY_INSTRUCTION, 0, 0x28, 1);
    model_lcd_inject(&rig.lcd, MODEL_FAULT_STRAY_INSTRUCTION, 0, 0x0C, 1);
    return rig;
}

TEST(a_pcf8574_writes_a_character_in_five_bytes)
{
    struct rig rig = rig_new(MODEL_PCF8574, 100000);
    uint64_t began_ns = rig.now_ns;
    struct model_glass glass;

    assert_true(SEND(&rig, 0x01, 0x45, 0x41, 0x15, 0x11));
    assert_model_row(&rig.lcd, 0, "A");
    assert_int_equal(model_violations(&rig.lcd.counts), 0);
    assert_int_equal(rig.backpack.bus_bytes, 6);
    assert_int_equal(rig.now_ns - began_ns, 6 * 90000);
    model_glass_read(&rig.lcd, &glass);
    assert_false(glass.backlight);
    rig.lcd.config.backlight_active_low = true;
    model_glass_read(&rig.lcd, &glass);
    assert_true(glass.backlight);
}

TEST(pins_that_move_together_with_e_are_faults)
{
    struct rig rig = rig_new(MODEL_PCF8574, 100000);

    SEND(&rig, 0x00, 0x45, 0x11, 0x15, 0x10);
    assert_int_equal(rig.lcd.counts.of[MODEL_ADDRESS_SETUP_FAULTS], 1);
    assert_int_equal(rig.lcd.counts.of[MODEL_DATA_HOLD_FAULTS], 1);
    assert_int_equal(rig.lcd.counts.of[MODEL_ADDRESS_HOLD_FAULTS], 1);
}

TEST(a_fast_bus_can_outrun_the_controller)
{
    struct rig rig = rig_new(MODEL_PCF8574, 1000000);

    SEND(&rig, 0x01, 0x45, 0x41, 0x15, 0x11, 0x45, 0x41);
    assert_int_equal(rig.lcd.counts.of[MODEL_WRITES_WHILE_BUSY], 1);
}

TEST(a_pcf8574_reads_through_the_pins_that_it_holds_high)
{
    struct rig rig = rig_new(MODEL_PCF8574, 100000);

    model_lcd_inject(&rig.lcd, MODEL_FAULT_STRAY_INSTRUCTION, 0, 0xC5, 1);
    SEND(&rig, 0xF2, 0xF6);
    assert_int_equal(receive(&rig), 0x46);
    SEND(&rig, 0xF2, 0xF6);
    assert_int_equal(receive(&rig), 0x56);
    assert_int_equal(model_violations(&rig.lcd.counts), 0);
    SEND(&rig, 0x06);
    assert_int_equal(rig.lcd.counts.of[MODEL_CONTENTIONS], 1);
}

TEST(an_mcp23008_stays_on_one_register_only_with_seqop)
{
    struct rig rig = rig_new(MODEL_MCP23008, 100000);

    SEND(&rig, 0x0A, 0x01, 0x00); /* runs on from OLAT into IODIR */
    SEND(&rig, 0x00);
    assert_int_equal(receive(&rig), 0x00);
    SEND(&rig, 0x05, 0x20);
    SEND(&rig, 0x09, 0x45, 0x41, 0x15, 0x11);
    assert_model_row(&rig.lcd, 0, "A");
    assert_int_equal(model_violations(&rig.lcd.counts), 0);
}

TEST(an_mcp23008_drives_nothing_after_a_power_loss)
{
    struct rig rig = rig_new(MODEL_MCP23008, 100000);

    SEND(&rig, 0x00, 0x00);
    model_backpack_inject(&rig.backpack, &rig.lcd, MODEL_I2C_FAULT_POWER_LOSS, 0, 0, rig.now_ns);
    SEND(&rig, 0x09, 0x04);
    assert_false(rig.lcd.pins.e[0]);
}

TEST(errors_and_absence_are_not_acknowledged)
{
    struct rig rig = rig_new(MODEL_PCF8574, 100000);

    assert_false(model_backpack_start(&rig.backpack, 0x3F, &rig.now_ns));
    model_backpack_inject(&rig.backpack, &rig.lcd, MODEL_I2C_FAULT_ERRORS, 2, 1, rig.now_ns);
    assert_false(SEND(&rig, 0x10, 0x20));
    assert_int_equal(rig.lcd.pins.data, 0x10);
    assert_true(SEND(&rig, 0x20));
    model_backpack_inject(&rig.backpack, &rig.lcd, MODEL_I2C_FAULT_UNPLUGGED, 0, 1, rig.now_ns);
    assert_false(SEND(&rig, 0x20));
    model_backpack_inject(&rig.backpack, &rig.lcd, MODEL_I2C_FAULT_UNPLUGGED, 0, 0, rig.now_ns);
    assert_int_equal(receive(&rig), 0xFF);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pcf8574_writes_a_character_in_five_bytes),
        cmocka_unit_test(pins_that_move_together_with_e_are_faults),
        cmocka_unit_test(a_fast_bus_can_outrun_the_controller),
        cmocka_unit_test(a_pcf8574_reads_through_the_pins_that_it_holds_high),
        cmocka_unit_test(an_mcp23008_stays_on_one_register_only_with_seqop),
        cmocka_unit_test(an_mcp23008_drives_nothing_after_a_power_loss),
        cmocka_unit_test(errors_and_absence_are_not_acknowledged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

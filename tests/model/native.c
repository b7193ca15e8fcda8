/* A controller that speaks I2C itself, and the light chip beside it. A control byte says whether
 * data or instructions follow, and whether one byte does or the rest of the message. */
#include "model/device.h"

enum { CONTROL_ONE_BYTE = 0x80, CONTROL_DATA = 0x40, BLUE = 2 };

static void power_on(struct model_backpack *backpack)
{
    model_light_power_on(&backpack->light, backpack->config.light_chip);
}

static void drive(const struct model_backpack *backpack, struct model_lcd *lcd, uint64_t now_ns)
{
    struct model_pins pins = {0};

    for (unsigned color = 0; color < sizeof lcd->tint; color++) {
        lcd->tint[color] = model_light_level(
            &backpack->light, backpack->config.leds == MODEL_LEDS_RGB ? color : BLUE);
        pins.backlight |= lcd->tint[color] > 0;
    }
    model_lcd_set(lcd, pins, now_ns);
}

/* It does not hold the clock while it is busy: it acknowledges, and drops the byte. */
static void take_payload(struct model_lcd *lcd, bool is_data, uint8_t byte, uint64_t now_ns)
{
    struct model_chip *chip = &lcd->chips[0];

    if (chip->hung || model_core_busy(&chip->core, now_ns))
        lcd->counts.of[MODEL_WRITES_WHILE_BUSY]++;
    else if (is_data)
        model_core_write(&chip->core, &lcd->counts, byte, now_ns);
    else
        model_core_instruct(&chip->core, &lcd->counts, byte, now_ns);
}

static bool take_byte(struct model_backpack *backpack, struct model_lcd *lcd, uint8_t byte,
                      uint64_t now_ns)
{
    if (lcd->unplugged && !backpack->at_light)
        return false;
    if (backpack->expects_pointer) {
        backpack->pointer = byte;
        backpack->expects_pointer = false;
    } else if (backpack->at_light) {
        model_light_write(&backpack->light, backpack->pointer, byte);
        drive(backpack, lcd, now_ns);
    } else {
        take_payload(lcd, backpack->pointer & CONTROL_DATA, byte, now_ns);
        backpack->expects_pointer = backpack->pointer & CONTROL_ONE_BYTE;
    }
    return true;
}

static uint8_t give_byte(struct model_backpack *backpack, struct model_lcd *lcd, uint64_t now_ns)
{
    (void)now_ns;
    lcd->counts.of[MODEL_FORBIDDEN_READS]++;
    backpack->holds_bus = backpack->at_light ? backpack->light.chip == MODEL_SN3193
                                             : lcd->config.timing.controller == MODEL_AIP31068;
    return 0xFF;
}

const struct model_device model_native = {power_on, take_byte, give_byte, drive};

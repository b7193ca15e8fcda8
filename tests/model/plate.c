/* Adafruit's plate: an MCP23017 with the module on port B, five keys on port A, and an LED of each
 * colour, which is lit while its pin is driven low. */
#include "model/device.h"
#include "model/port.h"

enum { A, B };
enum { A_CLONE_LIGHT = 0x20, A_RED = 0x40, A_GREEN = 0x80, B_BLUE = 0x01 };

static const struct model_pin_map map = {.rs = 7,
                                         .rw = 6,
                                         .e = 5,
                                         .e2 = MODEL_UNWIRED,
                                         .backlight = MODEL_UNWIRED,
                                         .data = {4, 3, 2, 1}};

struct place {
    unsigned port, number;
};

static void power_on(struct model_backpack *backpack)
{
    backpack->registers[A][MCP_IODIR] = backpack->registers[B][MCP_IODIR] = 0xFF;
}

static uint8_t level_of(struct model_port port, uint8_t pin)
{
    return port.driven & ~port.levels & pin ? 0xFF : 0;
}

static void drive(const struct model_backpack *backpack, struct model_lcd *lcd, uint64_t now_ns)
{
    struct model_port a = model_mcp_port(backpack->registers[A]);
    struct model_port b = model_mcp_port(backpack->registers[B]);
    struct model_pins pins = model_port_pins(b, &map, lcd);
    enum model_leds leds = backpack->config.leds;

    memset(lcd->tint, level_of(a, leds == MODEL_LEDS_CLONE ? A_CLONE_LIGHT : A_RED),
           sizeof lcd->tint);
    if (leds == MODEL_LEDS_RGB) {
        lcd->tint[1] = level_of(a, A_GREEN);
        lcd->tint[2] = level_of(b, B_BLUE);
    }
    pins.backlight = lcd->tint[0] || lcd->tint[1] || lcd->tint[2];
    lcd->counts.of[MODEL_CONTENTIONS] += (a.driven & a.levels & backpack->keys_held) != 0;
    model_lcd_set(lcd, pins, now_ns);
}

/* With BANK set, each port's registers lie together. Without it they alternate, and so does a
 * pointer that is told to keep still. */
static struct place take_pointer(struct model_backpack *backpack)
{
    uint8_t iocon = backpack->registers[A][MCP_IOCON];
    unsigned pointer = backpack->pointer;
    unsigned last = iocon & MCP_BANK ? 0x10 + MCP_OLAT : 2 * MCP_OLAT + 1;

    if (!(iocon & MCP_SEQOP))
        backpack->pointer = pointer < last ? pointer + 1 : 0;
    else if (!(iocon & MCP_BANK))
        backpack->pointer ^= 1;
    if (pointer > last)
        return (struct place){A, MODEL_PORT_REGISTERS};
    return iocon & MCP_BANK ? (struct place){pointer >> 4, pointer & 0x0F}
                            : (struct place){pointer & 1, pointer >> 1};
}

static bool take_byte(struct model_backpack *backpack, struct model_lcd *lcd, uint8_t byte,
                      uint64_t now_ns)
{
    if (backpack->expects_pointer) {
        backpack->pointer = byte;
        backpack->expects_pointer = false;
        return true;
    }

    struct place place = take_pointer(backpack);
    model_mcp_write(backpack->registers[place.port], place.number, byte);
    if (place.number == MCP_IOCON) /* there is only one */
        model_mcp_write(backpack->registers[!place.port], MCP_IOCON, byte);
    drive(backpack, lcd, now_ns);
    return true;
}

/* A key without its pull-up floats, and reads as held. */
static uint8_t give_byte(struct model_backpack *backpack, struct model_lcd *lcd, uint64_t now_ns)
{
    struct place place = take_pointer(backpack);
    const uint8_t *registers = backpack->registers[place.port];
    struct model_port port = model_mcp_port(registers);
    uint8_t sensed = port.levels & ~backpack->keys_held;

    if (place.port == B && place.number == MCP_GPIO)
        sensed = model_port_sample(port, &map, lcd, now_ns);
    return model_mcp_read(registers, place.number, sensed);
}

const struct model_device model_plate = {power_on, take_byte, give_byte, drive};

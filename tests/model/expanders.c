/* The two expanders with one port. */
#include "model/device.h"
#include "model/port.h"

/* A PCF8574 drives only its low pins; the others it pulls up weakly. */
static struct model_port port_of(const struct model_backpack *backpack)
{
    if (backpack->config.expander == MODEL_PCF8574)
        return (struct model_port){backpack->latch, ~backpack->latch};
    return model_mcp_port(backpack->registers[0]);
}

static void drive(const struct model_backpack *backpack, struct model_lcd *lcd, uint64_t now_ns)
{
    model_lcd_set(lcd, model_port_pins(port_of(backpack), &backpack->config.map, lcd), now_ns);
}

static uint8_t sample(struct model_backpack *backpack, struct model_lcd *lcd, uint64_t now_ns)
{
    return model_port_sample(port_of(backpack), &backpack->config.map, lcd, now_ns);
}

static void pcf8574_power_on(struct model_backpack *backpack)
{
    backpack->latch = 0xFF;
}

static bool pcf8574_write(struct model_backpack *backpack, struct model_lcd *lcd, uint8_t byte,
                          uint64_t now_ns)
{
    backpack->latch = byte;
    drive(backpack, lcd, now_ns);
    return true;
}

const struct model_device model_pcf8574 = {pcf8574_power_on, pcf8574_write, sample, drive};

static void mcp23008_power_on(struct model_backpack *backpack)
{
    backpack->registers[0][MCP_IODIR] = 0xFF;
}

/* The register that this byte belongs to. */
static unsigned take_pointer(struct model_backpack *backpack)
{
    unsigned pointer = backpack->pointer;

    if (!(backpack->registers[0][MCP_IOCON] & MCP_SEQOP))
        backpack->pointer = pointer < MCP_OLAT ? pointer + 1 : 0;
    return pointer;
}

static bool mcp23008_write(struct model_backpack *backpack, struct model_lcd *lcd, uint8_t byte,
                           uint64_t now_ns)
{
    if (backpack->expects_pointer)
        backpack->pointer = byte;
    else
        model_mcp_write(backpack->registers[0], take_pointer(backpack), byte);
    backpack->expects_pointer = false;
    drive(backpack, lcd, now_ns);
    return true;
}

static uint8_t mcp23008_read(struct model_backpack *backpack, struct model_lcd *lcd,
                             uint64_t now_ns)
{
    unsigned number = take_pointer(backpack);

    return model_mcp_read(backpack->registers[0], number,
                          number == MCP_GPIO ? sample(backpack, lcd, now_ns) : 0);
}

const struct model_device model_mcp23008 = {mcp23008_power_on, mcp23008_write, mcp23008_read,
                                            drive};

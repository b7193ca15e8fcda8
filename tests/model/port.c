#include "model/port.h"

static bool port_bit(uint8_t port, int position)
{
    return position != MODEL_UNWIRED && port >> position & 1;
}

struct model_pins model_port_pins(struct model_port port, const struct model_pin_map *map,
                                  const struct model_lcd *lcd)
{
    struct model_pins pins = {
        .rs = port_bit(port.levels, map->rs),
        .rw = port_bit(port.levels, map->rw),
        .e = {port_bit(port.levels, map->e), port_bit(port.levels, map->e2)},
        .backlight = map->backlight == MODEL_UNWIRED ? !lcd->config.backlight_active_low
                                                     : port_bit(port.levels, map->backlight),
    };

    for (unsigned i = 0; i < 4; i++) {
        pins.data |= port_bit(port.levels, map->data[i]) << (4 + i);
        pins.driven |= port_bit(port.driven, map->data[i]) << (4 + i);
    }
    return pins;
}

uint8_t model_port_sample(struct model_port port, const struct model_pin_map *map,
                          struct model_lcd *lcd, uint64_t now_ns)
{
    uint8_t data = model_lcd_sample(lcd, now_ns);
    uint8_t levels = port.levels;

    for (unsigned i = 0; i < 4; i++) {
        uint8_t mask = 1 << map->data[i];
        levels = port_bit(data, 4 + i) ? levels | mask : levels & ~mask;
    }
    return levels;
}

struct model_port model_mcp_port(const uint8_t *registers)
{
    uint8_t inputs = registers[MCP_IODIR];

    return (struct model_port){(registers[MCP_OLAT] & ~inputs) | (registers[MCP_GPPU] & inputs),
                               ~inputs};
}

void model_mcp_write(uint8_t *registers, unsigned number, uint8_t value)
{
    if (number == MCP_GPIO)
        number = MCP_OLAT;
    if (number <= MCP_OLAT && number != MCP_INTF && number != MCP_INTCAP)
        registers[number] = value;
}

uint8_t model_mcp_read(const uint8_t *registers, unsigned number, uint8_t sensed)
{
    if (number == MCP_GPIO)
        return sensed ^ (registers[MCP_IPOL] & registers[MCP_IODIR]);
    return number <= MCP_OLAT ? registers[number] : 0;
}

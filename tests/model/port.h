/* Eight pins of an expander, and the module that hangs on them. */
#pragma once

#include "model/backpack.h"

struct model_port {
    uint8_t levels; /* of a pin that is not driven, the way that it is pulled */
    uint8_t driven;
};

struct model_pins model_port_pins(struct model_port port, const struct model_pin_map *map,
                                  const struct model_lcd *lcd);

/* Its levels, with those of the data lines as the module leaves them. */
uint8_t model_port_sample(struct model_port port, const struct model_pin_map *map,
                          struct model_lcd *lcd, uint64_t now_ns);

/* The registers of a port of an MCP23008 or MCP23017, and two bits of IOCON. */
enum { MCP_IODIR, MCP_IPOL, MCP_IOCON = 5, MCP_GPPU, MCP_INTF, MCP_INTCAP, MCP_GPIO, MCP_OLAT };
enum { MCP_SEQOP = 0x20, MCP_BANK = 0x80 };

struct model_port model_mcp_port(const uint8_t *registers);
void model_mcp_write(uint8_t *registers, unsigned number, uint8_t value);

/* `sensed` is what the pins have. */
uint8_t model_mcp_read(const uint8_t *registers, unsigned number, uint8_t sensed);

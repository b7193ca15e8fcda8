#include "setup/selftest/ram.h"

#include "font/glyph.h"

enum { CGRAM_BYTES = CGRAM_SLOTS * GLYPH_HEIGHT };

static const struct {
    uint8_t set_address, size, mask;
} rams[] = {
    [RAM_TEXT] = {SET_DDRAM_ADDRESS, DDRAM_CELLS, 0xFF},
    [RAM_GLYPHS] = {SET_CGRAM_ADDRESS, CGRAM_BYTES, CGRAM_DOTS},
};

static uint8_t pattern_at(unsigned index, uint8_t flip)
{
    return index * 37 ^ flip;
}

void ram_fill(struct controller *controller, enum ram ram, uint8_t flip)
{
    controller_send(controller, command(rams[ram].set_address));
    for (unsigned i = 0; i < rams[ram].size; i++)
        controller_send(controller, write_data(pattern_at(i, flip)));
}

struct ram_reading ram_check(struct controller *controller, enum ram ram, uint8_t flip)
{
    struct ram_reading reading = {.size = rams[ram].size};

    controller_send(controller, command(rams[ram].set_address));
    for (unsigned i = 0; i < reading.size; i++) {
        uint8_t byte = controller_read_data(controller);

        reading.bad += ((byte ^ pattern_at(i, flip)) & rams[ram].mask) != 0;
        if (i < sizeof reading.first)
            reading.first[i] = byte;
    }
    return reading;
}

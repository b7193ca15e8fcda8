/* A test pattern in a controller's RAM. All of its bytes differ, which also finds two addresses
 * that reach the same byte. `flip` is a mask of bits to invert. */
#pragma once

#include "panel/hd44780/controller.h"

enum ram { RAM_TEXT, RAM_GLYPHS };

struct ram_reading {
    unsigned size, bad;
    uint8_t first[8]; /* as they were read */
};

void ram_fill(struct controller *controller, enum ram ram, uint8_t flip);
struct ram_reading ram_check(struct controller *controller, enum ram ram, uint8_t flip);

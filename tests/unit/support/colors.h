#pragma once

#include "base/color.h"

#define COLOR_RED ((struct color){0xFF, 0x00, 0x00})
#define COLOR_AMBER ((struct color){0xFF, 0x80, 0x00})

/* The kinds of controller, each in a file of its own. */
#pragma once

#include "panel/hd44780/controller.h"

extern const struct controller_ops hd44780_ops, aip31068_ops, st7032_ops, ws0010_ops;

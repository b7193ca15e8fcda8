/* The controllers of the HD44780 family: how each is reset and brought back into step. */
#pragma once

#include "panel/hd44780/controller.h"

extern const struct controller_ops hd44780_ops, aip31068_ops, st7032_ops, ws0010_ops;

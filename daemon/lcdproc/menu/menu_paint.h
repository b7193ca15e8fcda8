/* Paints the open menu or item into a frame. */
#pragma once

#include "lcdproc/menu/menus.h"
#include "lcdproc/widgets/ticks.h"

/* Paints over a blank frame, and sets its cursor. Only a title that is too long moves. */
void menus_paint(const struct menus *menus, struct ticks *ticks, struct frame *frame);

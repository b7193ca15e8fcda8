/* Paints LCDproc's widgets into a frame. Pure. */
#pragma once

#include "lcdproc/widgets/ticks.h"
#include "lcdproc/widgets/widget.h"
#include "panel/frame.h"

/* Paints `widget` and all in it over the cells of `frame`. Without memory, text is left out. */
void widget_paint(const struct widget *widget, struct ticks *ticks, struct frame *frame);

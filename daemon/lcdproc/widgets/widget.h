/* The tree of a screen's widgets. */
#pragma once

#include "lcdproc/widgets/widget_paint.h"

/* Returns 0 or -ENOMEM. Either way, widget_clear() undoes it. */
int widget_init(struct widget *widget, const char *id, enum widget_kind kind);
/* Frees all that it holds, the widgets in it too. */
void widget_clear(struct widget *widget);

/* A new widget on top of those in `parent`; NULL without memory. */
struct widget *widget_add(struct widget *parent, const char *id, enum widget_kind kind);
void widget_remove(struct widget *widget);

/* The first of that id anywhere within `parent`, or NULL. */
struct widget *widget_find(const struct widget *parent, const char *id);

/* As counted against the limits, with all that is in it. */
size_t widget_bytes(const struct widget *widget);
size_t shape_bytes(const struct shape *shape);

void shape_clear(struct shape *shape);

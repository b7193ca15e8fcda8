/* Paints LCDproc's widgets into a frame. Pure. */
#pragma once

#include <sys/queue.h>

#include "lcdproc/widgets/ticks.h"
#include "panel/frame.h"

enum widget_kind {
    WIDGET_STRING,
    WIDGET_TITLE,
    WIDGET_HBAR,
    WIDGET_VBAR,
    WIDGET_PBAR,
    WIDGET_ICON,
    WIDGET_SCROLLER,
    WIDGET_FRAME,
    WIDGET_NUM,
};

/* No number in a shape is larger, so that sums of them cannot overflow. */
enum { SHAPE_MOST = 100000 };

/* The parameters that widget_set gives a widget. Positions count from 1; at 0 nothing is drawn. */
struct shape {
    int left, top;
    int right, bottom; /* of a scroller or a frame */
    int width;         /* of a pbar, with its labels */
    int height;        /* of a frame's canvas */
    int amount;        /* a bar's dots, a pbar's thousandths, a num's digit, an icon's character */
    int speed;         /* as in ticks.h */
    char direction;    /* 'h' bounces, 'm' loops, 'v' goes by rows */
    char *text;        /* UTF-8, or NULL; of a pbar, its first label */
    char *end_text;    /* a pbar's second label, or NULL */
};

struct widget {
    char *id;
    enum widget_kind kind;
    struct shape shape;
    struct widget *parent;
    TAILQ_HEAD(, widget) children; /* of a frame; later ones cover earlier ones */
    TAILQ_ENTRY(widget) link;
};

/* Paints `widget` and all in it over the cells of `frame`. Without memory, text is left out. */
void widget_paint(const struct widget *widget, struct ticks *ticks, struct frame *frame);

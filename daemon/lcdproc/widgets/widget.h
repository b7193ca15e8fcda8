/* A screen's widgets, as a tree. Here a frame is LCDproc's widget that holds others. */
#pragma once

#include <stddef.h>
#include <sys/queue.h>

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

/* No parameter is larger, so that sums of them cannot overflow. */
enum { PARAMS_MOST = 100000 };

/* The parameters that widget_set gives a widget. Positions count from 1; at 0 nothing is drawn. */
struct widget_params {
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
    struct widget_params params;
    struct widget *parent;
    TAILQ_HEAD(, widget) children; /* of a frame; later ones cover earlier ones */
    TAILQ_ENTRY(widget) link;
};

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
size_t widget_params_bytes(const struct widget_params *params);

void widget_params_clear(struct widget_params *params);

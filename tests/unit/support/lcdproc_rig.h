/* Two LCDproc clients on one content, with no socket and with time as a parameter. */
#pragma once

#include "lcdproc/protocol/session.h"
#include "panel/image.h"

struct rig {
    struct clients clients;
    struct client first, second; /* both have said hello */
    usec_t began;
    unsigned changes, widget_count;
    char replies[1024];
    struct frame frame;
    char rows[FRAME_MAX_ROWS * IMAGE_ROW_TEXT_SIZE];
    int next_tick; /* after rig_look(): when the frame next changes, or -1 for never */
};

#define RIG(name, cols, rows)                                                                      \
    CLEANUP(rig_clear) struct rig name;                                                            \
    rig_init(&(name), (struct size){cols, rows})

void rig_init(struct rig *rig, struct size size);
void rig_clear(struct rig *rig);

/* Sends lines, and returns the output since the last call, with '|' for each line end. */
const char *rig_ask(struct rig *rig, struct client *client, const char *format, ...) PRINTF_LIKE(3);

/* Adds a widget, such as "string 1 1 Hello", to the first client's screen "s". Its id is its
 * place among them, from 0; "string@0 ..." goes into the frame of that id. */
void rig_draw(struct rig *rig, const char *widget);

/* The rows at that tick, parted by '|'. */
const char *rig_look(struct rig *rig, unsigned tick);

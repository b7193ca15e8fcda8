/* The open mock devices of this process, by file descriptor. */
#pragma once

#include "board.h"

enum handle_kind { HANDLE_NONE, HANDLE_CHIP, HANDLE_LINES, HANDLE_I2C };

struct handle {
    struct board *board;
    _Atomic enum handle_kind kind;
    enum device device;
    unsigned generation;
    unsigned address; /* HANDLE_I2C */
    /* HANDLE_LINES: */
    int lock_fd;
    unsigned count;
    uint8_t offsets[GPIO_V2_LINES_MAX];
};

/* NULL for a descriptor that is not the mockup's. */
struct handle *handle_find(int fd);

/* Returns `fd`. If there is no room for it, closes it and returns -EMFILE. */
int handle_add(int fd, const struct handle *handle);
void handle_forget(int fd);

/* Whether a request of this process has that line of the chip. */
bool handle_line_is_ours(const struct handle *chip, unsigned offset);

/* Whether the device has been removed since it was opened. */
bool handle_is_stale(const struct handle *handle, const struct world *world);

/* The little that lcdd needs of libgpiod, the same for versions 1.6 and 2. Calls return a negative
 * errno when they fail. Bit 0 of `levels` is the request's first line. */
#pragma once

#include <errno.h>
#include <stdbool.h>

#include "base/clock.h"

enum { GPIO_NAME_SIZE = 32, REQUEST_MAX_LINES = 8 };

#define GPIO_CONSUMER "lcdd"

/* libgpiod returns -1 and sets errno. */
static inline int or_errno(int result)
{
    return result < 0 ? -errno : result;
}

struct chip_info {
    char name[GPIO_NAME_SIZE], label[GPIO_NAME_SIZE];
    unsigned line_count;
};

int chip_read_info(const char *path, struct chip_info *info);

/* Whether the line is in use; `holder` is then its consumer, which may be empty. */
bool chip_line_holder(const char *path, unsigned offset, char holder[GPIO_NAME_SIZE]);

enum request_kind {
    REQUEST_OUTPUT,
    REQUEST_INPUT, /* pulled down; may be turned to output and back */
    REQUEST_EDGES_PULLED_UP,
    REQUEST_EDGES_PULLED_DOWN,
};

struct request_spec {
    enum request_kind kind;
    unsigned offsets[REQUEST_MAX_LINES];
    unsigned count;
    unsigned levels; /* of outputs, at first */
};

struct request;

int request_open(struct request **request, const char *path, const struct request_spec *spec);
void request_close(struct request *request);

int request_set(struct request *request, unsigned levels);
int request_get(struct request *request);

/* These name no bias, which leaves the pull as it is and spares a slow register sequence. */
int request_turn_to_input(struct request *request);
int request_turn_to_output(struct request *request, unsigned levels);

struct edge {
    bool rising;
    usec_t at; /* only differences between edges have a meaning */
};

/* Readable while an edge is waiting. */
int request_fd(struct request *request);
int request_read_edge(struct request *request, struct edge *edge);

/* A wrapper around libgpiod's line requests, the same for versions 1.6 and 2. Calls return a
 * negative errno when they fail. Bit 0 of `levels` is the request's first line. */
#pragma once

#include <errno.h>
#include <stdbool.h>

#include "base/clock.h"

enum { GPIO_NAME_SIZE = 32, LINE_REQUEST_MAX_LINES = 8 };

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

enum line_request_kind {
    LINE_OUTPUT,
    LINE_INPUT, /* pulled down; may be turned to output and back */
    LINE_EDGES_PULLED_UP,
    LINE_EDGES_PULLED_DOWN,
};

struct line_request_spec {
    enum line_request_kind kind;
    unsigned offsets[LINE_REQUEST_MAX_LINES];
    unsigned count;
    unsigned levels; /* the initial levels of outputs */
};

struct line_request;

int line_request_open(struct line_request **request, const char *path,
                      const struct line_request_spec *spec);
void line_request_close(struct line_request *request);

int line_request_set(struct line_request *request, unsigned levels);
int line_request_get(struct line_request *request);

/* These two set no bias, which leaves the pull as it is and avoids a slow register sequence. */
int line_request_turn_to_input(struct line_request *request);
int line_request_turn_to_output(struct line_request *request, unsigned levels);

struct edge {
    bool rising;
    usec_t at; /* only differences between edges have a meaning */
};

/* Readable while an edge is waiting. */
int line_request_fd(struct line_request *request);
int line_request_read_edge(struct line_request *request, struct edge *edge);

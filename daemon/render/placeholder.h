/* What stands between two braces: "bar:fan:8|range:0:3000". */
#pragma once

#include "render/template.h"

struct placeholder {
    enum token_kind kind;
    const char *name;
    unsigned width;
    struct filters *filters; /* the caller's to free; or NULL */
};

/* Cuts up `inside`, into which the name then points. Returns 0, -EINVAL or -ENOMEM. */
int placeholder_parse(struct placeholder *placeholder, char *inside, struct problem *problem);

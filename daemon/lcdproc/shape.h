/* The parameters of widget_set. */
#pragma once

#include "config/settings.h"
#include "lcdproc/widgets.h"

/* Fills a shape, which is to be cleared even after a failure. `parameters` ends with NULL. */
int shape_read(struct shape *shape, enum widget_kind kind, const char *const *parameters,
               enum lcdproc_encoding encoding, struct problem *problem);

/* What the fuzz targets of the hooks share. */
#pragma once

#include "api/hooks/hooks.h"
#include "support.h"

/* The input is a line "METHOD SUBPATH", a line with the type, a line of JSON with any of "headers",
 * "query" and "form", and the body. */
void fuzz_hook(const struct hook *hook, struct input input);

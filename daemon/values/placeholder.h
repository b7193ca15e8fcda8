/* The two parts of "disk:/srv". */
#pragma once

#include "base/macro.h"

/* The argument when `placeholder` is "name:argument", "" when it is `name`, else NULL. */
static inline const char *placeholder_argument(const char *placeholder, const char *name)
{
    const char *rest = after_prefix(placeholder, name);

    if (!rest || (*rest && *rest != ':'))
        return NULL;
    return *rest ? rest + 1 : rest;
}

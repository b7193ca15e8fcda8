/* Settings from a text that must be taken. */
#pragma once

#include "config/settings.h"
#include "support/unit.h"

#define SETTINGS CLEANUP(settings_freep) struct settings *

static inline struct settings *parse(const char *text)
{
    struct settings *settings = NULL;
    struct problem problem;

    if (settings_parse(&settings, text, strlen(text), "f", &problem) < 0)
        fail_msg("%s\nwas refused: %s", text, problem.detail);
    return settings;
}

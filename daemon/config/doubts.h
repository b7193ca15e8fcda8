/* Warnings about a file that is valid, but may not say what was meant. */
#pragma once

#include "base/problem.h"
#include "config/document.h"
#include "config/settings.h"

/* Each warning's field is a path in the file. */
void doubts_find(const struct settings *settings, const struct document *document,
                 struct warnings *warnings);

/* A row in the spelling that the panel can show. */
#pragma once

#include "panel/spelling.h"
#include "render/cells.h"

/* In Latin letters the row may grow. */
void respell(struct cells *cells, enum spelling spelling);

/* The test page that shows whether the size is right: each row has its letter, and counts columns.
 */
#pragma once

#include <stdio.h>

#include "panel/image.h"

void ruler_draw(struct image *image);

/* Prints what it looks like. */
void ruler_print(struct size size, FILE *out);

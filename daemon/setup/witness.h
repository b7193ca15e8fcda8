/* The report's questions, about what no read can tell. */
#pragma once

#include "setup/examination.h"

/* Asks only at a terminal, and adds a line to the report for each answer. */
void witness_ask(struct driver *driver, const struct examination *examination, FILE *out);

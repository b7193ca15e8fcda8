/* The questions of --report, about what only the user can see on the glass. */
#pragma once

#include "setup/selftest/test_bus.h"

/* Asks only at a terminal, and adds a line to the report for each answer. */
void report_questions_ask(struct driver *driver, const struct test_bus *test_bus, FILE *out);

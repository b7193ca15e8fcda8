/* What the self-test and its report share: the bus, opened with cautious times, and the tests that
 * need no eyes. Each prints its findings to `out`. */
#pragma once

#include "panel/hd44780/hd44780.h"
#include "setup/diagnosis.h"

struct examination {
    const struct panel_settings *settings;
    struct panel_settings cautious;
    struct timebase time;
    struct bus *bus;
};

/* Call examination_end() whether or not this fails. */
int examination_begin(struct examination *examination, const struct panel_settings *settings,
                      FILE *out);
void examination_end(struct examination *examination);

enum finding examination_run(const struct examination *examination, FILE *out);

/* One of the module's controllers, just reset. */
struct controller examination_controller(const struct examination *examination, unsigned index);

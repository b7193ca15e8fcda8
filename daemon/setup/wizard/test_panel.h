/* The test panel: a panel opened with the draft's settings, just as the service would open it. It
 * therefore repairs itself while the user turns the trimmer or pushes a wire home. */
#pragma once

#include "setup/wizard/draft.h"

struct test_panel {
    struct settings *settings;
    sd_event *loop;
    struct panel *panel;
};

/* Closes the panel that was open, if any. A zeroed struct has none. */
int test_panel_start(struct test_panel *test, const struct draft *draft, struct problem *problem);
void test_panel_end(struct test_panel *test);

struct panel_status test_panel_status(const struct test_panel *test);

/* A panel behind LCDd starts as gone. This waits until the first attempt to connect is over. */
void test_panel_await_contact(struct test_panel *test);

/* Shows what `draw` makes of a blank image, and returns when that is on the glass. */
void test_panel_show(struct test_panel *test, void (*draw)(struct image *image));

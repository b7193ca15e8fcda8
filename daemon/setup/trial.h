/* A draft, running as the service would run it. The panel so repairs itself while a person turns
 * the trimmer or pushes a wire home. */
#pragma once

#include "setup/draft.h"

struct trial {
    struct settings *settings;
    sd_event *loop;
    struct panel *panel;
};

/* Ends the trial that was running, if any. A zeroed trial has none. */
int trial_start(struct trial *trial, const struct draft *draft, struct problem *problem);
void trial_end(struct trial *trial);

struct panel_status trial_status(const struct trial *trial);

/* Through LCDd, a trial starts as gone. This waits for the first try to connect. */
void trial_await_contact(struct trial *trial);

/* Shows what `draw` makes of a blank image, and returns when that is on the glass. */
void trial_show(struct trial *trial, void (*draw)(struct image *image));

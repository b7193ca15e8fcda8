/* Navigation: what buttons, the API and LCDproc clients can do to the order of the pages. */
#pragma once

#include "content/content.h"

void navigation_step(struct content *content, enum step_direction direction);
int navigation_show(struct content *content, const char *name, struct problem *problem);
void navigation_pause(struct content *content, bool paused);

/* As scheduler_set_menu(). The caller keeps the page, and frees it after closing. */
void navigation_set_menu(struct content *content, struct page *menu);

/* Keeps the present frame on the glass until then, whatever changes. It bridges the gap while an
 * LCDproc client swaps screens. 0 ends it early. */
void navigation_freeze(struct content *content, usec_t until);

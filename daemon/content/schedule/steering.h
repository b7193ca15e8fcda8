/* What people and clients can do to the order of the pages. */
#pragma once

#include "content/content.h"

void steering_step(struct content *content, enum step_direction direction);
int steering_show(struct content *content, const char *name, struct problem *problem);
void steering_pause(struct content *content, bool paused);

/* As scheduler_set_menu(). The caller keeps the page, and frees it after closing. */
void steering_set_menu(struct content *content, struct page *menu);

/* Leaves the glass as it is until then, whatever changes, since more is about to. 0 ends that. */
void steering_linger(struct content *content, usec_t until);

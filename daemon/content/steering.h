/* What people and clients can do to the order of the pages. */
#pragma once

#include "content/content.h"

void steering_step(struct content *content, enum step_direction direction);
int steering_show(struct content *content, const char *name, struct problem *problem);
void steering_pause(struct content *content, bool paused);

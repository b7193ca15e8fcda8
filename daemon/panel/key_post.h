/* Carries key presses from the panel thread to the loop, in their order. */
#pragma once

#include "panel/kind.h"

struct key_post;

/* `names` has the keys by their bits. Each press becomes a call of the panel's on_key. */
int key_post_open(struct key_post **post, sd_event *loop, struct panel *panel,
                  const char *const *names, struct problem *problem);
void key_post_close(struct key_post *post);

/* From any thread: `pressed` has a bit for each key. */
void key_post_send(const struct key_post *post, unsigned pressed);

/* Tells a panel with keys of its own which of them anything uses now, so that it polls or reserves
 * only those. It looks after the loop has done something else, and so wakes nothing. */
#pragma once

#include "api/api.h"

struct key_watch;

/* `keys` ends with NULL, has at most 32 names, and must outlive the watch. Bit N of `used` is for
 * keys[N]. `on_change` is called once before this returns, and then whenever `used` differs. */
int key_watch_new(struct key_watch **watch, sd_event *loop, const struct api *api,
                  const char *const *keys, void (*on_change)(void *context, uint32_t used),
                  void *context);
void key_watch_free(struct key_watch *watch);

/* A press of a key, wherever it comes from. It wakes the backlight, goes to a menu or an LCDproc
 * client or else does its button's action, and is announced. */
#pragma once

#include "api/api.h"
#include "config/settings.h"

/* As the first button with that key. The keys of a menu need no button, and neither does one that
 * a client or an editor takes just now; any other is -ENOENT. */
int press_key(struct api *api, const char *key, struct problem *problem);

/* An action that fails is logged. */
void press_button(struct api *api, const struct button_settings *button);

/* The first button with that key, or NULL. "Menu" and "Escape" stand in for each other. */
const struct button_settings *press_find_button(const struct api *api, const char *key);

/* Whether anything would come of a press now. */
bool press_would_matter(const struct api *api, const char *key);

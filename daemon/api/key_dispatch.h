/* Handles a key press from a button, the panel or the API. It wakes the backlight. The key then
 * goes to a menu or an LCDproc client, or else runs its button's action. Finally it is announced as
 * an event. */
#pragma once

#include "api/api.h"
#include "config/settings.h"

/* Presses a key by its name, as the first button that has that name. A menu's keys need no button,
 * nor does one that a client or a menu's editor takes right now. Any other is -ENOENT. */
int key_dispatch_name(struct api *api, const char *key, struct problem *problem);

/* An action that fails is logged. */
void key_dispatch_button(struct api *api, const struct button_settings *button);

/* The first button with that key, or NULL. "Menu" and "Escape" stand in for each other. */
const struct button_settings *key_find_button(const struct api *api, const char *key);

/* Whether anything would come of a press now. */
bool key_is_useful(const struct api *api, const char *key);

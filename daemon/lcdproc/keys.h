/* The keys that clients and their screens have reserved, and who gets a press. */
#pragma once

#include "lcdproc/client.h"

/* Gives the key to the screen that is showing, the menus or a client, in that order. False if none
 * takes it. */
bool keys_deliver(struct clients *clients, const char *key, bool may_open_menu);

/* Whether anything has reserved the key. That is also true while the reserving screen waits for its
 * turn, or the menu is covered. */
bool keys_are_wanted(const struct clients *clients, const char *key);

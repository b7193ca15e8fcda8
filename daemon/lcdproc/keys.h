/* The keys that clients and their screens have reserved, and who gets a press. */
#pragma once

#include "lcdproc/client.h"

/* To the showing screen, the menus or a client, in that order. False if it is none of theirs. */
bool keys_deliver(struct clients *clients, const char *key, bool may_open_menu);

/* It stays true while a reservation waits for its screen's turn, or the menus are covered. */
bool keys_are_wanted(const struct clients *clients, const char *key);

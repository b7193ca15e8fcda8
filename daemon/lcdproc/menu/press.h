/* What a key does to the menus. */
#pragma once

#include "config/key_roles.h"
#include "lcdproc/menu/menus.h"

/* ROLE_NONE also for a key that the menus do not count on. */
static inline enum key_role menus_role_of(const struct menus *menus, const char *key)
{
    return key_role_of(key) & menus->roles;
}

/* Returns whether the key is one of theirs now: the Menu key while there are menus, any with a role
 * while something is open, and any single character in an editor. */
bool menus_press(struct menus *menus, const char *key, usec_t now);

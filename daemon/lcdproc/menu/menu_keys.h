/* What a key does to the menus. */
#pragma once

#include "config/key_roles.h"
#include "lcdproc/menu/menus.h"

/* The key's role; ROLE_NONE also if that role is not among the available keys. */
static inline enum key_role menus_role_of(const struct menus *menus, const char *key)
{
    return key_role_of(key) & menus->roles;
}

/* Returns whether the menus took the key. They take the Menu key while any menu exists, every key
 * with a role while one is open, and any single character in an editor. */
bool menus_press(struct menus *menus, const char *key, usec_t now);

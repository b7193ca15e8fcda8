/* The roles of the six keys that operate a menu. A set of roles is a mask. */
#pragma once

#include <stdbool.h>

enum key_role {
    ROLE_NONE = 0,
    ROLE_MENU = 1 << 0,
    ROLE_ENTER = 1 << 1,
    ROLE_UP = 1 << 2,
    ROLE_DOWN = 1 << 3,
    ROLE_LEFT = 1 << 4,
    ROLE_RIGHT = 1 << 5,
    ROLES_ALL = (1 << 6) - 1,
};

/* The names that have a role. The list ends with NULL. */
enum { KEY_ROLE_NAME_COUNT = 7 };
extern const char *const key_role_names[KEY_ROLE_NAME_COUNT + 1];

/* The role of a key, by its exact name. Both "Menu" and "Escape" are ROLE_MENU. */
enum key_role key_role_of(const char *key);

/* Whether these keys reach every item of a menu, and lead out of it. */
bool key_roles_suffice(unsigned roles);

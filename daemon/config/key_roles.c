#include "config/key_roles.h"

#include "base/macro.h"

/* In the order of the roles, and then the Menu key's other name. */
const char *const key_role_names[] = {"Menu", "Enter", "Up",     "Down",
                                      "Left", "Right", "Escape", NULL};

enum key_role key_role_of(const char *key)
{
    for (size_t i = 0; key_role_names[i]; i++)
        if (streq(key_role_names[i], key))
            return (1U << i) & ROLES_ALL ?: ROLE_MENU;
    return ROLE_NONE;
}

bool key_roles_suffice(unsigned roles)
{
    return (roles & ROLE_MENU) && (roles & ROLE_ENTER) && (roles & (ROLE_UP | ROLE_DOWN));
}

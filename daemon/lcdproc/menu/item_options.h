/* The options of menu_add_item and menu_set_item. */
#pragma once

#include "config/settings.h"
#include "lcdproc/menu/menus.h"

/* Applies the option that `*words` starts with, and moves past what it has read, also when it
 * refuses. The list ends with NULL. */
int item_options_apply_next(struct menus *menus, struct menu_item *item, const char *const **words,
                            enum lcdproc_encoding encoding, struct problem *problem);

/* The same for one option, such as "-text", and its value. */
int item_options_apply(struct menus *menus, struct menu_item *item, const char *name,
                       const char *value, enum lcdproc_encoding encoding, struct problem *problem);

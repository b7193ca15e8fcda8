/* A menu as a list: its title is line 0, and each item that is not hidden has a line after it.
 *
 * The selection is an item and not a number, so that it stays where it is while the client adds,
 * hides or deletes other items. */
#pragma once

#include "lcdproc/menu/item.h"

/* The listed item after `item`, or with NULL the first. NULL when there is none. */
struct menu_item *menu_list_next(const struct menu_item *menu, const struct menu_item *item);

/* NULL only when nothing is listed. */
struct menu_item *menu_list_selected(const struct menu_item *menu);

/* The line in the top row of a panel with that many rows. */
int menu_list_scroll(const struct menu_item *menu, int rows);

void menu_list_rewind(struct menu_item *menu);

/* Moves the selection by one item, and from either end to the other. */
void menu_list_move(struct menu_item *menu, bool down, int rows);

/* Selects the item in its menu, in row 2. */
void menu_list_jump_to(struct menu_item *item);

/* Call before the item is removed from its menu. */
void menu_list_forget(const struct menu_item *item);

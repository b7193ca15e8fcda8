/* The LCDproc rig, for tests of the menus alone: keys go straight to them, and the frame is theirs
 * whatever else would show. */
#pragma once

#include "support/lcdproc_rig.h"

/* Both clients have names, "One" and "Two". `keys` are those that the menus count on. */
#define MENU_RIG(name, cols, rows, keys)                                                           \
    RIG(name, cols, rows);                                                                         \
    menu_rig_init(&(name), keys)

#define THREE_KEYS "Menu Enter Up"
#define FOUR_KEYS "Menu Enter Up Down"
#define SIX_KEYS "Menu Enter Up Down Left Right"

void menu_rig_init(struct rig *rig, const char *keys);

/* Sends commands from the first client, none of which may be refused. Returns its events. */
const char *menu_rig_do(struct rig *rig, const char *format, ...) PRINTF_LIKE(2);

/* Presses keys, parted by spaces. Returns the first client's events, such as "leave a|enter b|". */
const char *menu_rig_press(struct rig *rig, const char *keys);

/* The rows parted by '|', and then "@COL,ROW" for a cursor, counted from 1. */
const char *menu_rig_look(struct rig *rig);

#define ASSERT_EVENTS(keys, events) assert_string_equal(menu_rig_press(&rig, keys), events)
#define ASSERT_GLASS(rows) assert_string_equal(menu_rig_look(&rig), rows)

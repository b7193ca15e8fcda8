/* The editor for a numeric, alpha or ip item, which changes its text one character (place) at a
 * time. */
#pragma once

#include <stdint.h>

#include "lcdproc/menu/item.h"

enum { EDITOR_MOST_PLACES = 1000, EDITOR_TEXT_SIZE = 4 * EDITOR_MOST_PLACES + 1 };

struct editor {
    const struct menu_item *item;
    uint32_t places[EDITOR_MOST_PLACES];
    int length;
    int cursor;        /* at `length`, it is on the blank after the text */
    int uncut_length;  /* the length to restore if this place is stepped past the blank; or 0 */
    const char *error; /* for the glass, or NULL */
};

/* Begins anew, from the item's value. */
void editor_start(struct editor *editor, const struct menu_item *item);

/* Changes the place under the cursor to its next character (1) or its previous one (-1). */
void editor_step(struct editor *editor, int direction);

/* Puts the character there and moves on, if the place allows it. */
void editor_type(struct editor *editor, uint32_t character);

void editor_move_left(struct editor *editor);
void editor_move_right(struct editor *editor);

/* Moves right too, and also past the last place of a full text. False at the end. */
bool editor_advance(struct editor *editor);

/* Gives the value as an event has it. False, with the error set, for one that is not allowed. */
bool editor_finish(struct editor *editor, char value[EDITOR_TEXT_SIZE]);

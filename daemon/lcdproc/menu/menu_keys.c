#include "lcdproc/menu/menu_keys.h"

#include <stdio.h>

#include "lcdproc/menu/menu_list.h"
#include "lcdproc/text.h"

static void tell_number(const struct menus *menus, const struct menu_item *item, const char *kind)
{
    char number[16];

    snprintf(number, sizeof number, "%d", item->value);
    menus_send_event(menus, item, kind, number);
}

static void leave_by(struct menus *menus, enum item_string target)
{
    if (!menus_follow(menus, menus->open, target))
        menus_go_back(menus);
}

static void step_state(const struct menus *menus, struct menu_item *item, int direction)
{
    if (item->type != ITEM_CHECKBOX && item->type != ITEM_RING)
        return;

    int count = item_state_count(item);
    item->value = (MIN(item->value, count - 1) + direction + count) % count;
    if (item->type == ITEM_CHECKBOX)
        menus_send_event(menus, item, "update", checkbox_names[item->value]);
    else
        tell_number(menus, item, "update");
}

static void press_on_item(struct menus *menus, struct menu_item *item, enum key_role role)
{
    if (role == ROLE_ENTER ? item_opens(item) : role == ROLE_RIGHT && item->type == ITEM_MENU) {
        menus->open->selected = item;
        menus_go_to(menus, item, menus->last_used);
        return;
    }
    step_state(menus, item, role == ROLE_LEFT ? -1 : 1);
    if (role != ROLE_ENTER)
        return;
    if (item->type == ITEM_ACTION)
        menus_send_event(menus, item, "select", NULL);
    menus_follow(menus, item, STRING_NEXT);
}

static void press_in_list(struct menus *menus, enum key_role role)
{
    struct menu_item *selected = menu_list_selected(menus->open);

    if (role == ROLE_UP || role == ROLE_DOWN) {
        menu_list_move(menus->open, role == ROLE_DOWN, menus->size.rows);
    } else if (role == ROLE_MENU) {
        if (!selected || item_opens(selected) || !menus_follow(menus, selected, STRING_PREV))
            leave_by(menus, STRING_PREV);
    } else if (selected) {
        press_on_item(menus, selected, role);
    }
}

static void press_in_slider(struct menus *menus, enum key_role role)
{
    const unsigned raising = ROLE_UP | ROLE_RIGHT, lowering = ROLE_DOWN | ROLE_LEFT;
    struct menu_item *slider = menus->open;
    bool raises = role & raising;

    if (role == ROLE_MENU || role == ROLE_ENTER) {
        leave_by(menus, role == ROLE_MENU ? STRING_PREV : STRING_NEXT);
        return;
    }
    int64_t value = slider->value + (int64_t)slider->step * (raises ? 1 : -1);
    bool has_way_back = menus->roles & (raises ? lowering : raising);

    if (!has_way_back && slider->value == (raises ? slider->most : slider->least))
        value = raises ? slider->least : slider->most;
    slider->value = (int)MAX(slider->least, MIN(value, slider->most));
    tell_number(menus, slider, raises ? "plus" : "minus");
}

static void confirm(struct menus *menus)
{
    struct menu_item *item = menus->open;
    char value[EDITOR_TEXT_SIZE];
    struct problem ignored;

    if (!editor_finish(&menus->editor, value))
        return;
    if (item->type == ITEM_NUMERIC) {
        item->value = (int)strtol(value, NULL, 10);
    } else if (menus_set_string(menus, item, STRING_VALUE, value, &ignored) < 0) {
        menus->editor.error = "No room";
        return;
    }
    if (item->is_bytewise)
        text_to_bytes(value);
    menus_send_event(menus, item, "update", value);
    leave_by(menus, STRING_NEXT);
}

static void press_in_editor(struct menus *menus, enum key_role role, uint32_t character)
{
    struct editor *editor = &menus->editor;

    editor->error = NULL;
    switch (role) {
    case ROLE_MENU:
        if (editor->cursor > 0)
            editor_start(editor, menus->open);
        else
            leave_by(menus, STRING_PREV);
        break;
    case ROLE_ENTER:
        if ((menus->roles & ROLE_RIGHT) || !editor_advance(editor))
            confirm(menus);
        break;
    case ROLE_UP:
    case ROLE_DOWN:
        editor_step(editor, role == ROLE_UP ? 1 : -1);
        break;
    case ROLE_LEFT:
        editor_move_left(editor);
        break;
    case ROLE_RIGHT:
        editor_move_right(editor);
        break;
    default:
        editor_type(editor, character);
    }
}

/* 0 unless the key's name is one character. */
static uint32_t character_of(const char *key)
{
    uint32_t character = *key ? text_take(&key) : 0;

    return *key ? 0 : character;
}

bool menus_press(struct menus *menus, const char *key, usec_t now)
{
    const struct menu_item *open = menus->open;
    enum key_role role = menus_role_of(menus, key);

    if (!open) {
        if (role != ROLE_MENU || !menus_exist(menus))
            return false;
        menus_go_to(menus, menus->main, now);
        return true;
    }
    if (role == ROLE_NONE && !(item_has_editor(open) && character_of(key)))
        return false;
    menus->last_used = now;
    if (open->type == ITEM_MENU)
        press_in_list(menus, role);
    else if (open->type == ITEM_SLIDER)
        press_in_slider(menus, role);
    else
        press_in_editor(menus, role, character_of(key));
    return true;
}

#include "lcdproc/menu/menu_list.h"

#include "base/macro.h"

struct menu_item *menu_list_next(const struct menu_item *menu, const struct menu_item *item)
{
    struct menu_item *next = item ? TAILQ_NEXT(item, link) : TAILQ_FIRST(&menu->children);

    while (next && next->is_hidden)
        next = TAILQ_NEXT(next, link);
    return next;
}

/* The listed item before `item`, or with NULL the last. */
static struct menu_item *previous(const struct menu_item *menu, const struct menu_item *item)
{
    struct menu_item *found = NULL, *each;

    for (each = TAILQ_FIRST(&menu->children); each != item; each = TAILQ_NEXT(each, link))
        if (!each->is_hidden)
            found = each;
    return found;
}

/* For a hidden item, the line that it would have. */
static int line_of(const struct menu_item *item)
{
    const struct menu_item *each = TAILQ_FIRST(&item->parent->children);
    int line = 1;

    for (; each != item; each = TAILQ_NEXT(each, link))
        line += !each->is_hidden;
    return line;
}

struct menu_item *menu_list_selected(const struct menu_item *menu)
{
    if (menu->selected && !menu->selected->is_hidden)
        return menu->selected;
    return menu_list_next(menu, menu->selected) ?: previous(menu, NULL);
}

int menu_list_scroll(const struct menu_item *menu, int rows)
{
    const struct menu_item *selected = menu_list_selected(menu);
    int line = selected ? line_of(selected) : 0;

    return MAX(line - rows + 1, MIN(menu->scroll, line));
}

void menu_list_rewind(struct menu_item *menu)
{
    menu->selected = NULL;
    menu->scroll = 0;
}

void menu_list_move(struct menu_item *menu, bool down, int rows)
{
    const struct menu_item *from = menu_list_selected(menu);

    menu->scroll = menu_list_scroll(menu, rows);
    menu->selected = down ? menu_list_next(menu, from) : previous(menu, from) ?: previous(menu, NULL);
    if (!menu->selected)
        menu_list_rewind(menu);
    menu->scroll = menu_list_scroll(menu, rows);
}

void menu_list_jump_to(struct menu_item *item)
{
    item->parent->selected = item;
    item->parent->scroll = line_of(item) - 1;
}

void menu_list_forget(const struct menu_item *item)
{
    struct menu_item *menu = item->parent;

    if (!menu->selected)
        return;
    if (!item->is_hidden && line_of(item) <= line_of(menu->selected))
        menu->scroll = MAX(menu->scroll - 1, 0);
    if (menu->selected == item)
        menu->selected = previous(menu, item);
}

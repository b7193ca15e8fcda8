#include "lcdproc/menu/menus.h"

#include <errno.h>
#include <stdio.h>

#include "lcdproc/menu/menu_list.h"
#include "lcdproc/text.h"

/* The limit for an id, and for a value, in an event. lcdexec reads lines into 100 bytes. */
enum { EVENT_WORD_BYTES = 40 };

void menus_init(struct menus *menus, struct size size, unsigned roles,
                void (*tell)(void *owner, const char *event))
{
    *menus = (struct menus){size, roles, tell, .main = &menus->top};
    item_init(&menus->top, ITEM_MENU);
}

struct menu_item *menus_root_of(const struct menus *menus, const void *owner)
{
    struct menu_item *root;

    TAILQ_FOREACH (root, &menus->top.children, link)
        if (root->owner == owner)
            break;
    return root;
}

void menus_send_event(const struct menus *menus, const struct menu_item *item, const char *kind,
                      const char *value)
{
    char event[sizeof "select  " + 2 * EVENT_WORD_BYTES];

    if (!item || !item->owner)
        return;
    int length = snprintf(event, sizeof event, "%s %.*s", kind, EVENT_WORD_BYTES, item->id);
    if (value)
        snprintf(event + length, sizeof event - length, " %.*s",
                 (int)text_fitting(value, EVENT_WORD_BYTES), value);
    menus->tell(item->owner, event);
}

static void open_item(struct menus *menus, struct menu_item *item)
{
    const struct menu_item *left = TAKE(menus->open, item);

    menus->openings++;
    if (item && item_has_editor(item))
        editor_start(&menus->editor, item);
    else if (item && !(left && left->parent == item))
        menu_list_rewind(item);
    menus_send_event(menus, left, "leave", NULL);
    menus_send_event(menus, item, "enter", NULL);
}

static void jump_to(struct menus *menus, struct menu_item *item)
{
    if (!item || item_opens(item)) {
        open_item(menus, item);
        return;
    }
    if (menus->open != item->parent)
        open_item(menus, item->parent);
    menu_list_jump_to(item);
}

void menus_go_to(struct menus *menus, struct menu_item *item, usec_t now)
{
    menus->last_used = now;
    jump_to(menus, item);
}

void menus_go_back(struct menus *menus)
{
    open_item(menus, menus->open == menus->main ? NULL : menus->open->parent);
}

bool menus_is_target(struct menu_item *item, const char *target)
{
    return streq(target, "_none_") || streq(target, "_close_") || streq(target, "_quit_") ||
           item_find(item_root(item), target);
}

/* Selects the target in its own menu first, so that going back ends at its row. */
static void lead_to(struct menus *menus, struct menu_item *target)
{
    if (item_opens(target) && !target->is_hidden)
        menu_list_jump_to(target);
    jump_to(menus, target);
}

bool menus_follow(struct menus *menus, struct menu_item *item, enum item_string which)
{
    const char *target = item->strings[which];

    if (!target || !menus_is_target(item, target))
        return false;
    if (streq(target, "_close_"))
        menus_go_back(menus);
    else if (streq(target, "_quit_"))
        open_item(menus, NULL);
    else if (!streq(target, "_none_"))
        lead_to(menus, item_find(item_root(item), target));
    return true;
}

void menus_set_main(struct menus *menus, struct menu_item *item)
{
    menus->main = !item ? &menus->top : item_opens(item) ? item : item->parent;
}

static int account(struct menus *menus, size_t freed, size_t wanted, struct problem *problem)
{
    if (menus->bytes - freed + wanted > MENU_MOST_BYTES)
        return problem_set(problem, EDQUOT, NULL, "over the limit of %d MiB of menus",
                           MENU_MOST_BYTES >> 20);
    menus->bytes += wanted - freed;
    return 0;
}

int menus_set_string(struct menus *menus, struct menu_item *item, enum item_string which,
                     const char *text, struct problem *problem)
{
    AUTO_FREE char *copy = strdup(text);

    if (!copy)
        return problem_no_memory(problem);
    int r = account(menus, strlen(item->strings[which] ?: ""), strlen(copy), problem);
    if (r < 0)
        return r;
    free(item->strings[which]);
    item->strings[which] = TAKE_PTR(copy);
    return 0;
}

/* Neither limit counts the root. */
static int check_room_in(struct menu_item *parent, struct problem *problem)
{
    int depth = 0;

    for (const struct menu_item *above = parent; above->owner; above = above->parent)
        depth++;
    if (depth > MENU_MOST_DEPTH)
        return problem_set(problem, E2BIG, NULL, "over the limit of %d levels of menus",
                           MENU_MOST_DEPTH);
    if (item_count(item_root(parent)) > MENU_MOST_ITEMS)
        return problem_set(problem, EDQUOT, NULL, "at the limit of %d menu items", MENU_MOST_ITEMS);
    return 0;
}

int menus_add(struct menus *menus, void *owner, struct menu_item *parent, const char *id,
              enum item_type type, struct menu_item **added, struct problem *problem)
{
    int r = parent ? check_room_in(parent, problem) : 0;
    if (r < 0)
        return r;

    struct menu_item *item = item_add(parent ?: &menus->top, id, type, owner);
    if (!item)
        return problem_no_memory(problem);
    r = account(menus, 0, item_bytes(item), problem);
    if (r < 0)
        item_remove(item);
    else
        *added = item;
    return r;
}

void menus_remove(struct menus *menus, struct menu_item *item)
{
    struct menu_item *parent = item->parent;

    if (item_is_within(menus->open, item))
        open_item(menus, parent);
    if (item_is_within(menus->main, item))
        menus->main = &menus->top;
    menus->bytes -= item_bytes(item);
    menu_list_forget(item);
    item_remove(item);

    if (parent->parent == &menus->top && TAILQ_EMPTY(&parent->children))
        menus_remove(menus, parent);
    else if (menus->open && !menus_exist(menus))
        open_item(menus, NULL);
}

usec_t menus_deadline(const struct menus *menus)
{
    return menus->open ? menus->last_used + MENU_TIMEOUT : USEC_NEVER;
}

void menus_expire(struct menus *menus, usec_t now)
{
    if (now >= menus_deadline(menus))
        open_item(menus, NULL);
}

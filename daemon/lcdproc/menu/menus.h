/* The menus of all clients, and the one item that is open. With item_options.h, menu_keys.h and
 * menu_paint.h it is a pure state machine: commands, keys and the time go in, and events and a
 * frame come out. */
#pragma once

#include "base/clock.h"
#include "base/problem.h"
#include "lcdproc/menu/editor.h"
#include "panel/frame.h"

enum {
    MENU_MOST_ITEMS = 1000, /* of one client */
    MENU_MOST_DEPTH = 16,
    MENU_MOST_BYTES = 1024 * 1024, /* of all clients */
};

#define MENU_TIMEOUT (USEC_PER_SEC * 5 * 60)

struct menus {
    struct size size;
    unsigned roles; /* the roles of the available keys, as in key_roles.h */
    /* `event` is what follows "menuevent ". It must not change the menus. */
    void (*tell)(void *owner, const char *event);

    struct menu_item top;   /* lists the clients' roots */
    struct menu_item *main; /* what the Menu key opens */
    struct menu_item *open; /* or NULL */
    struct editor editor;   /* of the open item, if that has one */
    usec_t last_used;
    unsigned openings; /* counts each change of `open` */
    size_t bytes;
};

/* It holds nothing to free once every root has been removed. */
void menus_init(struct menus *menus, struct size size, unsigned roles,
                void (*tell)(void *owner, const char *event));

/* NULL while that owner has no menu. */
struct menu_item *menus_root_of(const struct menus *menus, const void *owner);

static inline bool menus_exist(const struct menus *menus)
{
    return !TAILQ_EMPTY(&menus->top.children);
}

/* Adds an item to the end of `parent`; or with NULL, makes the owner's root. */
int menus_add(struct menus *menus, void *owner, struct menu_item *parent, const char *id,
              enum item_type type, struct menu_item **added, struct problem *problem);

/* Removes the item and all below it. A root goes with its last item. */
void menus_remove(struct menus *menus, struct menu_item *item);

/* Stores a copy of `text`. */
int menus_set_string(struct menus *menus, struct menu_item *item, enum item_string which,
                     const char *text, struct problem *problem);

/* NULL stands for the top menu. */
void menus_set_main(struct menus *menus, struct menu_item *item);

/* Opens the item, or its menu with it selected if it is one that never opens. NULL closes all. */
void menus_go_to(struct menus *menus, struct menu_item *item, usec_t now);

/* Whether `target` is an id in the same tree as `item`, or _none_, _close_ or _quit_. */
bool menus_is_target(struct menu_item *item, const char *target);

/* Goes where the item's STRING_PREV or STRING_NEXT leads. False if it has none, or none that still
 * exists. */
bool menus_follow(struct menus *menus, struct menu_item *item, enum item_string which);

/* Opens the parent of what is open; from the main menu, closes all. */
void menus_go_back(struct menus *menus);

/* `value` may be NULL. */
void menus_send_event(const struct menus *menus, const struct menu_item *item, const char *kind,
                      const char *value);

/* When what is open will have been left alone for too long, or USEC_NEVER. */
usec_t menus_deadline(const struct menus *menus);
void menus_expire(struct menus *menus, usec_t now);

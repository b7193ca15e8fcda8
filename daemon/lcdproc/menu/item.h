/* The tree of a client's menu items. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <sys/queue.h>

#define ROOT_ID "_client_menu_"

enum item_type {
    ITEM_MENU,
    ITEM_ACTION,
    ITEM_CHECKBOX,
    ITEM_RING,
    ITEM_SLIDER,
    ITEM_NUMERIC,
    ITEM_ALPHA,
    ITEM_IP,
};

/* The protocol's names, indexed by enum item_type and by a checkbox's value. */
extern const char *const item_type_names[], *const checkbox_names[];

/* An item's strings. One that was never set is NULL, and item_string() gives its default. */
enum item_string {
    STRING_TEXT,
    /* Where the Menu key leads (and Enter, for NEXT): an id, _none_, _close_ or _quit_. */
    STRING_PREV,
    STRING_NEXT,
    STRING_VALUE,   /* of an alpha or ip */
    STRING_CHOICES, /* of a ring, parted by tabs */
    STRING_LEAST,   /* at the ends of a slider */
    STRING_MOST,
    STRING_MASK,  /* its first character stands for each of a password's */
    STRING_EXTRA, /* further characters that an alpha allows */
    STRING_COUNT,
};

struct menu_item {
    char *id;
    enum item_type type;
    void *owner; /* who hears its events; NULL for the top menu */
    char *strings[STRING_COUNT];
    int value;       /* a checkbox's state, a ring's index, a slider's or numeric's number */
    int least, most; /* of that number, or of an alpha's length */
    int step;
    bool is_hidden, allows_gray, allows_capitals, allows_small_letters, allows_digits, is_v6;
    bool is_bytewise; /* its owner wrote the value with one byte a character, and reads it so */

    struct menu_item *selected; /* see menu_list.h */
    int scroll;

    struct menu_item *parent;
    TAILQ_HEAD(, menu_item) children;
    TAILQ_ENTRY(menu_item) link;
};

/* Gives it the defaults of its type, and no id. */
void item_init(struct menu_item *item, enum item_type type);

/* A new last item of `parent`; NULL without memory. */
struct menu_item *item_add(struct menu_item *parent, const char *id, enum item_type type,
                           void *owner);
/* Frees it, and all below it. */
void item_remove(struct menu_item *item);

/* `item` itself or one below it, or NULL. `item` may be NULL. */
struct menu_item *item_find(struct menu_item *item, const char *id);

/* The client's root that the item is, or is below. */
struct menu_item *item_root(struct menu_item *item);

/* Whether `item`, which may be NULL, is `ancestor` or below it. */
bool item_is_within(const struct menu_item *item, const struct menu_item *ancestor);

/* As counted against the limits, with all below it. */
size_t item_bytes(const struct menu_item *item);
size_t item_count(const struct menu_item *item);

const char *item_string(const struct menu_item *item, enum item_string which);

/* How many states a checkbox has, or choices a ring. */
int item_state_count(const struct menu_item *item);

/* An action, checkbox or ring is operated within its menu's list, and never opens. */
static inline bool item_opens(const struct menu_item *item)
{
    return item->type == ITEM_MENU || item->type >= ITEM_SLIDER;
}

static inline bool item_has_editor(const struct menu_item *item)
{
    return item->type >= ITEM_NUMERIC;
}

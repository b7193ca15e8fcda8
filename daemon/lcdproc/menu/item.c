#include "lcdproc/menu/item.h"

#include "base/macro.h"

/* Not sizeof, so that the limit is the same on every machine. */
enum { BYTES_PER_ITEM = 128 };

const char *const item_type_names[] = {"menu",    "action", "checkbox", "ring", "slider",
                                       "numeric", "alpha",  "ip",       NULL};
const char *const checkbox_names[] = {"off", "on", "gray", NULL};

void item_init(struct menu_item *item, enum item_type type)
{
    *item = (struct menu_item){.type = type,
                               .value = type == ITEM_SLIDER ? 25 : 0,
                               .most = type == ITEM_ALPHA ? 10 : 100,
                               .step = 1,
                               .allows_capitals = true,
                               .allows_digits = true};
    TAILQ_INIT(&item->children);
}

struct menu_item *item_add(struct menu_item *parent, const char *id, enum item_type type,
                           void *owner)
{
    AUTO_FREE struct menu_item *item = malloc(sizeof *item);

    if (!item)
        return NULL;
    item_init(item, type);
    item->id = strdup(id);
    if (!item->id)
        return NULL;
    item->owner = owner;
    item->parent = parent;
    TAILQ_INSERT_TAIL(&parent->children, item, link);
    return TAKE_PTR(item);
}

void item_remove(struct menu_item *item)
{
    while (!TAILQ_EMPTY(&item->children))
        item_remove(TAILQ_FIRST(&item->children));
    TAILQ_REMOVE(&item->parent->children, item, link);
    for (size_t i = 0; i < STRING_COUNT; i++)
        free(item->strings[i]);
    free(item->id);
    free(item);
}

struct menu_item *item_find(struct menu_item *item, const char *id)
{
    struct menu_item *child;

    if (!item || streq(item->id, id))
        return item;
    TAILQ_FOREACH (child, &item->children, link) {
        struct menu_item *found = item_find(child, id);
        if (found)
            return found;
    }
    return NULL;
}

struct menu_item *item_root(struct menu_item *item)
{
    while (item->parent && item->parent->owner)
        item = item->parent;
    return item;
}

bool item_is_within(const struct menu_item *item, const struct menu_item *ancestor)
{
    while (item && item != ancestor)
        item = item->parent;
    return item != NULL;
}

size_t item_bytes(const struct menu_item *item)
{
    size_t bytes = BYTES_PER_ITEM + strlen(item->id);
    const struct menu_item *child;

    for (size_t i = 0; i < STRING_COUNT; i++)
        bytes += strlen(item->strings[i] ?: "");
    TAILQ_FOREACH (child, &item->children, link)
        bytes += item_bytes(child);
    return bytes;
}

size_t item_count(const struct menu_item *item)
{
    size_t count = 1;
    const struct menu_item *child;

    TAILQ_FOREACH (child, &item->children, link)
        count += item_count(child);
    return count;
}

const char *item_string(const struct menu_item *item, enum item_string which)
{
    if (item->strings[which])
        return item->strings[which];
    if (which == STRING_TEXT && !item->parent)
        return "Menu";
    if (which == STRING_VALUE && item->type == ITEM_IP)
        return "192.168.1.245";
    return which == STRING_EXTRA ? "-./" : "";
}

int item_state_count(const struct menu_item *item)
{
    int count = 1;

    if (item->type == ITEM_CHECKBOX)
        return item->allows_gray ? 3 : 2;
    for (const char *at = item_string(item, STRING_CHOICES); *at; at++)
        count += *at == '\t';
    return count;
}

#include "values/demand.h"

#include <math.h>
#include <search.h>

#include "base/macro.h"
#include "panel/frame.h"

enum { HISTORY_LENGTH = FRAME_MAX_COLS };

static int compare(const void *a, const void *b)
{
    return strcmp(((const struct demand *)a)->name, ((const struct demand *)b)->name);
}

static void demand_free(void *demand)
{
    free(((struct demand *)demand)->history);
    free(demand);
}

struct demand *demands_find(const struct demands *demands, const char *name)
{
    struct demand **node = tfind(&(struct demand){.name = name}, &demands->root, compare);

    return node ? *node : NULL;
}

/* Of the first `length` bytes of `name`. */
static struct demand *find_or_insert(struct demands *demands, const char *name, size_t length)
{
    AUTO_FREE struct demand *demand = calloc(1, sizeof *demand + length + 1);

    if (!demand)
        return NULL;
    demand->name = memcpy(demand + 1, name, length);
    struct demand **node = tsearch(demand, &demands->root, compare);
    if (!node)
        return NULL;
    return *node == demand ? TAKE_PTR(demand) : *node;
}

static void remove_if_unused(struct demands *demands, struct demand *demand)
{
    while (demand && !demand->mentions && LIST_EMPTY(&demand->with_argument)) {
        struct demand *stem = demand->stem;

        if (stem)
            LIST_REMOVE(demand, siblings);
        tdelete(demand, &demands->root, compare);
        demand_free(TAKE(demand, stem));
    }
}

static struct demand *insert(struct demands *demands, const char *name)
{
    size_t stem_length = strcspn(name, ":");
    struct demand *stem = find_or_insert(demands, name, stem_length);

    if (!stem || !name[stem_length])
        return stem;
    struct demand *demand = find_or_insert(demands, name, strlen(name));
    if (!demand) {
        remove_if_unused(demands, stem);
        return NULL;
    }
    demand->stem = stem;
    LIST_INSERT_HEAD(&stem->with_argument, demand, siblings);
    return demand;
}

struct demand *demands_add(struct demands *demands, const char *name, bool is_sparkline)
{
    struct demand *demand = demands_find(demands, name);

    if (!demand)
        demand = insert(demands, name);
    if (demand) {
        demand->mentions++;
        demand->sparklines += is_sparkline;
    }
    return demand;
}

void demands_remove(struct demands *demands, const char *name, bool is_sparkline)
{
    struct demand *demand = demands_find(demands, name);

    if (!demand || !demand->mentions)
        return;
    if (is_sparkline && demand->sparklines > 0 && --demand->sparklines == 0) {
        free(TAKE_PTR(demand->history));
        demand->history_count = 0;
    }
    demand->mentions--;
    remove_if_unused(demands, demand);
}

void demands_clear(struct demands *demands)
{
    tdestroy(TAKE_PTR(demands->root), demand_free);
}

bool demand_record(struct demand *demand, double number)
{
    if (!demand || !demand->sparklines || isnan(number))
        return false;
    if (!demand->history)
        demand->history = calloc(HISTORY_LENGTH, sizeof number);
    if (!demand->history)
        return false;
    if (demand->history_count == HISTORY_LENGTH)
        memmove(demand->history, demand->history + 1, --demand->history_count * sizeof number);
    demand->history[demand->history_count++] = number;
    return true;
}

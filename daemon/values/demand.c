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

static struct demand *insert(struct demands *demands, const char *name)
{
    size_t size = strlen(name) + 1;
    AUTO_FREE struct demand *demand = calloc(1, sizeof *demand + size);

    if (!demand)
        return NULL;
    demand->name = memcpy(demand + 1, name, size);
    return tsearch(demand, &demands->root, compare) ? TAKE_PTR(demand) : NULL;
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

    if (!demand)
        return;
    if (is_sparkline && demand->sparklines > 0 && --demand->sparklines == 0) {
        free(TAKE_PTR(demand->history));
        demand->history_count = 0;
    }
    if (--demand->mentions == 0) {
        tdelete(demand, &demands->root, compare);
        demand_free(demand);
    }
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

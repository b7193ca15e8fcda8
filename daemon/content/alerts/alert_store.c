#include "content/alerts/alert_store.h"

#include <search.h>

struct alerts *alerts_new(void)
{
    struct alerts *alerts = calloc(1, sizeof *alerts);

    if (!alerts)
        return NULL;
    TAILQ_INIT(&alerts->all);
    TAILQ_INIT(&alerts->expiring);
    return alerts;
}

static void free_node(void *alert)
{
    alert_free(alert);
}

void alerts_free(struct alerts *alerts)
{
    if (!alerts)
        return;
    tdestroy(alerts->groups, free);
    tdestroy(alerts->by_key, free_node);
    free(alerts);
}

/* The inside of the alerts, for alerts.c and alert_pages.c. */
#pragma once

#include "base/color.h"
#include "content/alerts/alerts.h"

struct alerts {
    void *by_key; /* a tree of alerts, for tsearch() */
    struct alert_list all;
    struct alert_list expiring; /* the soonest first */
    struct alert_counts counts;
    usec_t lifetime;
    bool have_changed; /* in more than the time that they have left */
    bool are_full;     /* as the log has said */

    void *groups;                            /* a tree, by the name of their page */
    LIST_HEAD(, alert_group) changed_groups; /* the latest first */
    struct size laid_out_for;
    char colors[PRIORITY_HIGH + 1][COLOR_TEXT_SIZE]; /* empty for none */
};

/* NULL without memory. */
struct alerts *alerts_new(void);
/* Their pages belong to the content's list, and are not freed here. */
void alerts_free(struct alerts *alerts);

/* Builds the edits (see edit.h) that raise, renew, acknowledge and end alerts. */
#pragma once

#include "content/alerts/alerts.h"

/* Each function below fills in a zeroed struct. The edits borrow their keys from the arguments. */
struct alert_edits {
    struct edit *items;
    size_t count;
};

/* An alert that is reported again stays acknowledged, unless it has turned critical. */
int alert_edits_for_reports(struct alert_edits *edits, const struct content *content,
                            const struct alert_report *reports, size_t count, usec_t now,
                            usec_t wall, struct problem *problem);

/* These two return -ENOENT if no such alert is firing. */
int alert_edits_to_acknowledge(struct alert_edits *edits, const struct content *content,
                               const char *key, usec_t now, struct problem *problem);
int alert_edits_to_end(struct alert_edits *edits, const struct content *content, const char *key,
                       struct problem *problem);

/* Acknowledges every alert on `page`. It makes no edits if that is not a page of alerts. */
int alert_edits_to_acknowledge_page(struct alert_edits *edits, const struct content *content,
                                    const struct page *page, usec_t now, struct problem *problem);

void alert_edits_clear(struct alert_edits *edits);

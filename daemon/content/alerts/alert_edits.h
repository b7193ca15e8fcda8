/* The edits by which alerts begin, are renewed, are acknowledged and end. */
#pragma once

#include "content/alerts/alerts.h"

/* Each function below fills in one that is empty. It borrows the keys from their arguments. */
struct alert_edits {
    struct edit *items;
    size_t count;
};

/* A repeat keeps an acknowledgement, unless the alert has turned critical. */
int alert_edits_for_reports(struct alert_edits *edits, const struct content *content,
                            const struct alert_report *reports, size_t count, usec_t now,
                            usec_t wall, struct problem *problem);

/* -ENOENT unless it fires. */
int alert_edits_to_acknowledge(struct alert_edits *edits, const struct content *content,
                               const char *key, usec_t now, struct problem *problem);
int alert_edits_to_end(struct alert_edits *edits, const struct content *content, const char *key,
                       struct problem *problem);

/* All that are on `page`; none if it is not a page of alerts. */
int alert_edits_to_acknowledge_page(struct alert_edits *edits, const struct content *content,
                                    const struct page *page, usec_t now, struct problem *problem);

void alert_edits_clear(struct alert_edits *edits);

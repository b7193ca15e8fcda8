/* The pages of the alerts that nobody has acknowledged: one for each name. Only alerts.c uses it.
 *
 * Alerts join and leave, and alert_pages_update() then makes each page anew once, however many of
 * its alerts have changed. */
#pragma once

#include "content/alerts/alert_store.h"

/* With `is_news`, its page will flash and have a turn at once. */
int alert_pages_join(struct alerts *alerts, struct alert *alert, bool is_news);
void alert_pages_leave(struct alerts *alerts, struct alert *alert);

/* A page that there is no memory for stays as it was until the next call. */
void alert_pages_update(struct content *content);
/* For another size of panel, or other colours. */
void alert_pages_update_all(struct content *content);

/* The alerts on `page`, linked by `in_group`; NULL if it is another kind of page. */
const struct alert_list *alert_pages_members(const struct alerts *alerts, const struct page *page);

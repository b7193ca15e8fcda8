/* The alerts that fire. One ends when it is resolved or removed, when its sender has not repeated
 * it for a lifetime, or when it is the oldest of the lowest priority and there are too many. */
#pragma once

#include "content/alerts/alert.h"
#include "content/edit.h"

struct alert_settings {
    usec_t lifetime;
    char *color, *critical_color; /* as color_parse() takes them; NULL for none */
};

struct alert_counts {
    size_t firing, acknowledged; /* the first includes the second */
    uint64_t pushed_out;
};

/* Each edit names a key, and has the alert as it is to be, or no value to end it if it fires.
 * alert_edits.h makes them. */
extern const struct section_ops alerts_section;

/* Before any alert, and again at will: a new lifetime counts from each alert's last news. */
void alerts_configure(struct content *content, const struct alert_settings *settings);
usec_t alerts_lifetime(const struct content *content);

/* NULL if it does not fire. */
const struct alert *alerts_find(const struct content *content, const char *key);
/* The oldest first, linked by `by_arrival`. */
const struct alert_list *alerts_all(const struct content *content);
/* Linked by `in_group`; NULL for a page that is not of alerts. */
const struct alert_list *alerts_on_page(const struct content *content, const struct page *page);
struct alert_counts alerts_count(const struct content *content);

/* Adds an alert from the state file, quietly, `age` after it was saved. */
int alerts_restore(struct content *content, const char *key, const json_t *json, usec_t now,
                   usec_t age, struct problem *problem);

/* For each frame. Ends those whose lifetime is over, and returns when the next one's is. */
usec_t alerts_update(struct content *content, usec_t now);

/* The JSON that replies and events share. Each returns NULL without memory. */
#pragma once

#include "api/api.h"
#include "content/alerts/alerts.h"

json_t *describe_screen(const struct shown_screen *screen);
json_t *describe_display(struct api *api);
json_t *describe_rotation(const struct content *content);

/* A page or message: its fields, and its present state under `status`. */
json_t *describe_page(const struct api *api, const struct page *page, usec_t now);
json_t *describe_pages(const struct api *api, const struct page_list *list, usec_t now);

json_t *describe_alert(const struct alert *alert);
json_t *describe_alerts(const struct content *content);
json_t *describe_alert_counts(const struct content *content);

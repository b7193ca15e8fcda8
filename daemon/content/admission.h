/* All that goes with a page or message entering or leaving its list. For this folder alone. */
#pragma once

#include "content/content.h"

/* Counts a page that enters a list, its ttl, and the values that it names. */
void content_admit(struct content *content, struct page *page);
/* `page` has been admitted, and takes the place and the turn of `old`, which is freed. */
void content_replace(struct content *content, struct page *old, struct page *page);
/* Takes a page off the glass and out of `list`, and frees it. */
void content_drop(struct content *content, struct page_list *list, size_t index);

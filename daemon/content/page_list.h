/* Pages in order. The list owns them. */
#pragma once

#include <sys/types.h>

#include "content/page.h"

struct page_list {
    struct page **items;
    size_t count, room;
};

/* Makes room for `more`, so that as many page_list_insert() calls cannot fail. */
int page_list_reserve(struct page_list *list, size_t more);
void page_list_insert(struct page_list *list, size_t index, struct page *page);
/* Hands the page back to the caller. */
struct page *page_list_take(struct page_list *list, size_t index);

/* -1 when it is not there. */
ssize_t page_list_index(const struct page_list *list, const char *name);
/* Of a page that is in the list. */
size_t page_list_position(const struct page_list *list, const struct page *page);
struct page *page_list_find(const struct page_list *list, const char *name);

void page_list_clear(struct page_list *list);

/* Where a page's placeholders get their values and glyphs. */
#pragma once

#include "content/content.h"

/* Only a page from the file sees the fields of a source that does not share them. */
struct value_lookup lookup_for(struct content *content, const struct page *page);

struct known_names;

/* The names that a page which is sent now can use, for page_review(). */
struct known_names lookup_known_names(const struct content *content);

/* The filters of one placeholder: "scale:1.8|add:32|round". Parsed once, and pure. */
#pragma once

#include "render/filters/flow.h"

struct filters;

/* NULL without memory. Text that is not right still gives filters, which leave every value unset
 * and have a fault. */
struct filters *filters_parse(const char *text);
/* Filters that have only this fault. */
struct filters *filters_with_fault(const char *fault);
void filters_free(struct filters *filters);

/* These take NULL for no filters. */

/* What is wrong and what to write instead, or NULL. */
const char *filters_fault(const struct filters *filters);
bool filters_include(const struct filters *filters, const char *name);
/* Whether `since` or `until` is among them. */
bool filters_follow_clock(const struct filters *filters);
/* The memory that they take, roughly, and the same on every machine. */
size_t filters_bytes(const struct filters *filters);

/* The result may point into the value and the filters. */
void filters_apply(const struct filters *filters, const struct value *value, int64_t wall,
                   struct flow *result);

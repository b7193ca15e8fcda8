/* A page's visibility: whether its conditions (`when`) let it into the rotation. The API calls such
 * a page "active". It need not be on the glass.
 *
 * The conditions are tested when one of their values changes, and when the passing of time will
 * change their result. The page appears or goes only once a new result has lasted for its `hold`. A
 * page without conditions has no struct visibility: NULL means visible. */
#pragma once

#include "content/page_def.h"
#include "values/values.h"

struct page;
struct visibility;

struct visibility_observer {
    /* The page has appeared or gone. With `is_quiet` it must not interrupt the rotation. That is
     * true only on the first test, and only if visibility_new() was given it. */
    void (*on_change)(void *context, struct page *page, bool is_quiet, usec_t now);
    void *context;
    struct page *page;
};

/* The page is not visible until the first test, which runs from the loop or from
 * values_run_watchers(). `def` must outlive the result. Without memory it logs a warning and
 * returns NULL. */
struct visibility *visibility_new(const struct page_def *def, struct values *values,
                                  struct value_lookup lookup, struct visibility_observer observer,
                                  bool is_quiet);
void visibility_free(struct visibility *visibility);

/* For a page that replaces another. It stays visible if the old one was, and a hold that is running
 * goes on if the conditions are the same. */
void visibility_take_over(struct visibility *visibility, const struct visibility *old);

bool visibility_is_visible(const struct visibility *visibility);

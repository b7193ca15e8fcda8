/* Lets a page into the rotation while its conditions hold. They are tested when one of their values
 * changes, when a time in them is due, and when a hold runs out. */
#pragma once

#include <systemd/sd-event.h>

#include "base/clock.h"
#include "values/watchers.h"

struct content;
struct page;

/* What a page knows of this. All zero is a page that is in. */
struct gate {
    bool is_shut;
    bool flash_is_due; /* the page has come, and not been on the glass since */
    bool is_untested;
    bool comes_quietly;   /* on its first test, as a page that was loaded and not sent */
    usec_t changed_since; /* while the conditions disagree with the gate; else 0 */
    struct content *content;
    struct watcher watcher;
    sd_event_source *timer; /* made when first needed */
};

/* For a page that enters the list. With conditions it stays out until their first test, which
 * values_run_watchers() brings forward. */
void gate_start(struct content *content, struct page *page);
/* `page` has been started, and takes the place of `old`. */
void gate_take_over(struct page *page, const struct page *old);
void gate_stop(struct page *page);

/* What a hook makes of a request: alerts, or a message. */
#pragma once

#include "api/hooks/markup.h"
#include "content/alerts/alert.h"

/* The name of the alerts of every monitor that knows only up and down, so that they share a page.
 */
#define NEWS_DOWN "Down"

struct news {
    struct alert_report *alerts;
    size_t alert_count;
    /* Beside a resolution, the message is for the case that there was nothing to resolve. */
    char *title, *body;     /* both NULL for no message; either may be empty */
    enum priority priority; /* of the message; normal unless it is set after the text */
    json_t *echo;           /* what the protocol's reply repeats of the request, or NULL */
};

/* An alert in its sender's words. Any text may be NULL. */
struct alert_draft {
    const char *key_prefix, *identity; /* as for alert_identify() */
    const char *name, *where, *summary;
    enum markup markup; /* of the summary */
    bool is_critical, is_repeated, is_resolved;
};

/* Both strip and cut the texts. */
int news_add_alert(struct news *news, const struct alert_draft *draft, struct problem *problem);
int news_set_message(struct news *news, const char *title, const char *body, enum markup markup,
                     struct problem *problem);

/* Whether any words were left for a message. */
bool news_has_message(const struct news *news);

/* The title and then the body, as a message that is no template. */
int news_make_message(const struct news *news, struct page **message, struct problem *problem);

/* Adds the echo to `reply`, which it takes over and returns. NULL without memory. */
json_t *news_echo(const struct news *news, json_t *reply);

void news_clear(struct news *news);

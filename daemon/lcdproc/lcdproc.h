/* Serves LCDproc's clients over TCP, in LCDd's place. */
#pragma once

#include "config/settings.h"
#include "content/content.h"

struct lcdproc;

/* Leaves `*lcdproc` NULL when the settings do not turn it on. The other calls take that too. */
int lcdproc_open(struct lcdproc **lcdproc, sd_event *loop, struct content *content,
                 const struct lcdproc_settings *settings, struct problem *problem);
void lcdproc_close(struct lcdproc *lcdproc);

/* The panel has another size. The protocol has no way to tell clients that are connected. */
void lcdproc_resize(struct lcdproc *lcdproc, struct size size);

/* Gives the key to the menus, or to the client that has reserved it, and says whether one took it.
 */
bool lcdproc_claim_key(struct lcdproc *lcdproc, const char *key, bool may_open_menu);
/* Whether the menus or a client have a use for the key. */
bool lcdproc_wants_key(const struct lcdproc *lcdproc, const char *key);

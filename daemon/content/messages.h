/* Messages, which interrupt the rotation.
 *
 * They queue by priority, then arrival. Within a priority the sticky ones come last and take
 * turns, so that one that nobody has dismissed hides no later news. */
#pragma once

#include "content/edit.h"

/* An edit with a page queues it, under a new id or that of the message with its key. One without
 * dismisses the message that it names by id or key. */
extern const struct section_ops messages_section;

/* The head of the queue, or NULL. */
struct page *messages_first(const struct content *content);
uint64_t message_id(const struct page *message);

uint64_t messages_last_id(const struct content *content);
/* How many were dropped from a full queue, for one of a higher priority or from a hook. */
uint64_t messages_pushed_out(const struct content *content);

/* Removes the message, or if it is sticky puts it behind its peers. */
void messages_end_turn(struct content *content, struct page *message);

/* Queues a message from the state file under the id that it had. Owns `message`. */
int messages_restore(struct content *content, struct page *message);
/* No id up to this one is given again. */
void messages_skip_ids(struct content *content, uint64_t last_id);

/* Removes the message at `index`, with no questions asked. */
void messages_drop(struct content *content, size_t index);

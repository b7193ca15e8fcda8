/* Requests that would seem to succeed, and do something else than their sender meant. */
#pragma once

#include "api/request.h"

/* -EBADMSG if `text` starts like a JSON object but for its quotes, with one of `fields` as its
 * first key. With NULL for `fields`, any key counts. */
int mistake_in_quoting(const char *text, const char *const *fields, struct problem *problem);

/* -EBADMSG if the query of a GET holds what the path takes by another method. */
int mistake_in_get(const struct request *request, struct problem *problem);

/* What a Content-Type says. Each function takes NULL for none. */
#pragma once

#include "base/problem.h"

/* Whether it is `type`, in any case and with any parameters. */
bool media_type_is(const char *content_type, const char *type);

/* decode_text(), with its charset. */
int media_type_decode(const char *content_type, const void *bytes, size_t size, char **text,
                      struct problem *problem);
